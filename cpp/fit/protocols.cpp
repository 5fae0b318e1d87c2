#include "protocols.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <tmgsyn/error.hpp>

#include "pool.hpp"

namespace tmgsyn::fitting {
namespace {

constexpr std::size_t most_held_out = 20;  // each costs a fit

std::vector<std::string> protocol_names(std::span<const Sweep> sweeps) {
    std::vector<std::string> names;
    for (const Sweep& sweep : sweeps) names.push_back(sweep.protocol);
    if (!std::ranges::all_of(names, [](const std::string& name) { return name.empty(); }))
        return names;

    std::map<Vector, std::size_t> trains;
    std::vector<std::string> numbered;
    for (const Sweep& sweep : sweeps) {
        Vector train;
        for (const Response& response : sweep.responses)
            train.push_back(std::round((response.t - sweep.responses[0].t) / time_resolution));
        numbered.push_back("train " +
                           std::to_string(trains.emplace(train, trains.size() + 1).first->second));
    }
    return trains.size() > 1 && trains.size() <= most_held_out ? numbered : names;
}

ProtocolFit compared(const std::string& name, const Pool& pool, const BestFit& model) {
    ProtocolFit result{.name = name, .sweeps = pool.sweeps.size()};
    const Vector releases = pool.releases(model.parameters);
    const double unit = std::abs(pool.unit);
    double count = 0;
    double error = 0;
    double noise = 0;  // NaN once a stimulus is not repeated
    for (std::size_t k = 0; k < releases.size(); ++k) {
        const Condition& c = pool.conditions[k];
        if (c.count == 0) continue;
        const double variance = c.count > 1 ? c.spread / (c.count - 1) : NAN;
        result.means.push_back({c.stimulus, c.t, c.count, pool.unit * c.mean,
                                unit * std::sqrt(variance / c.count), model.scale * releases[k]});
        count += c.count;
        error += c.count * std::pow(c.mean - model.scale / pool.unit * releases[k], 2);
        noise += variance;
    }
    result.error = unit * std::sqrt(error / count);
    if (!std::isnan(noise)) result.noise = unit * std::sqrt(noise / count);
    return result;
}

}  // namespace

std::vector<ProtocolFit> by_protocol(std::span<const Sweep> sweeps, const Held& held,
                                     const BestFit& best) {
    const std::vector<std::string> names = protocol_names(sweeps);
    std::map<std::string, std::vector<Sweep>> groups;
    std::vector<std::string> order;
    for (std::size_t k = 0; k < sweeps.size(); ++k) {
        if (!groups.contains(names[k])) order.push_back(names[k]);
        groups[names[k]].push_back(sweeps[k]);
    }
    std::vector<ProtocolFit> results;
    for (const std::string& name : order) {
        const Pool pool(groups[name]);
        if (pool.sweeps.empty()) continue;
        results.push_back(compared(name, pool, best));
        if (order.size() > most_held_out) continue;
        std::vector<Sweep> others;
        for (std::size_t k = 0; k < sweeps.size(); ++k) {
            if (names[k] != name) others.push_back(sweeps[k]);
        }
        try {
            results.back().held_out_error = compared(name, pool, best_fit(others, held)).error;
        } catch (const BadInput&) {  // NOLINT(bugprone-empty-catch): the others are too few
        }
    }
    return results;
}

}  // namespace tmgsyn::fitting
