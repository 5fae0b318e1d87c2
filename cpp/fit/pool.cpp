#include "pool.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include <tmgsyn/stream.hpp>

#include "../model/require.hpp"

namespace tmgsyn::fitting {
namespace {

void check_responses(const Sweep& sweep) {
    double latest = -HUGE_VAL;
    for (const auto& [t, amplitude, sd, count] : sweep.responses) {
        if (!(std::abs(t) <= 1e15)) require::fail("t", "lie in [-1e15, 1e15] ms", t);
        if (t - latest < time_resolution) {
            throw BadInput("the times of a sweep must rise, got " + require::text(t) + " after " +
                           require::text(latest));
        }
        latest = t;
        if (std::isnan(amplitude)) continue;
        require::finite("amplitude", amplitude);
        require::non_negative("sd", sd);
        if (!(count >= 1 && count <= 1e9) || count != std::floor(count)) {
            require::fail("count", "be a whole number from 1 to 1e9", count);
        }
    }
}

double unit_of(std::span<const Sweep> sweeps) {
    double largest = 0;
    double sum = 0;
    for (const Sweep& sweep : sweeps) {
        check_responses(sweep);
        for (const Response& response : sweep.responses) {
            if (std::isnan(response.amplitude)) continue;
            largest = std::max({largest, std::abs(response.amplitude), response.sd});
            sum += response.count * response.amplitude;
        }
    }
    return std::copysign(largest > 0 ? largest : 1, sum);
}

}  // namespace

Pool::Pool(std::span<const Sweep> recorded) : unit(unit_of(recorded)) {
    std::map<std::pair<std::size_t, double>, std::size_t> known;
    for (const Sweep& sweep : recorded) {
        std::vector<Sample> samples;
        std::size_t previous = 0;
        for (std::size_t k = 0; k < sweep.responses.size(); ++k) {
            const auto& [time, amplitude, sd, count] = sweep.responses[k];
            const double t = time - sweep.responses[0].t;
            const auto [entry, fresh] =
                known.try_emplace({previous, std::round(t / time_resolution)}, conditions.size());
            if (fresh) conditions.push_back({.stimulus = k, .previous = previous, .t = t});
            previous = entry->second;
            if (std::isnan(amplitude)) continue;

            const Sample sample{previous, amplitude / unit, (count - 1) * std::pow(sd / unit, 2),
                                count};
            Condition& c = conditions[previous];
            const double gap = sample.amplitude - c.mean;
            c.spread += sample.spread + gap * gap * count * c.count / (c.count + count);
            c.count += count;
            c.mean += gap * (count / c.count);
            samples.push_back(sample);
        }
        if (!samples.empty()) sweeps.push_back(std::move(samples));
    }
}

Vector Pool::releases(const Parameters& p) const {
    std::vector<Stream> after(conditions.size());
    Vector amounts(conditions.size());
    for (std::size_t k = 0; k < conditions.size(); ++k) {
        if (conditions[k].stimulus > 0) after[k] = after[conditions[k].previous];
        amounts[k] = spike(after[k], p, conditions[k].t).amount();
    }
    return amounts;
}

}  // namespace tmgsyn::fitting

std::vector<double> tmgsyn::fitted_amplitudes(const BestFit& model, const Sweep& sweep) {
    std::vector<double> amplitudes = fitting::Pool({&sweep, 1}).releases(model.parameters);
    for (double& amplitude : amplitudes) amplitude *= model.scale;
    return amplitudes;
}
