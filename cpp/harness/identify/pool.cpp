#include "harness/identify/pool.hpp"

#include <algorithm>
#include <cmath>

#include <tmgsyn/stream.hpp>

namespace tmgsyn::probing {
namespace {

// Free times are searched by their logarithm, and shares as they are.
bool is_time(Slot slot) { return slot != U && slot != u0; }

std::optional<PoolValues> best_of(const Evidence& evidence, const PoolValues& fixed,
                                  const std::vector<Slot>& free) {
    const auto pool_at = [&](const Values& place) {
        PoolValues pool = fixed;
        for (std::size_t k = 0; k < free.size(); ++k)
            pool[free[k]] = is_time(free[k]) ? std::exp(place[k]) : place[k];
        return pool;
    };
    std::vector<std::pair<double, Values>> starts(1);
    for (const Slot slot : free) {
        const Values rungs = slot == U    ? Values{0.02, 0.1, 0.3, 0.6, 0.9}
                             : slot == u0 ? Values{0.1, 0.6}
                                          : Values{0.7, 2.5, 4.2, 5.7, 7.2};
        std::vector<std::pair<double, Values>> longer;
        for (const auto& start : starts) {
            for (const double rung : rungs) {
                longer.push_back(start);
                longer.back().second.push_back(slot == tau_1 ? rung - 1 : rung);
            }
        }
        starts = std::move(longer);
    }
    for (auto& [error, place] : starts) error = evidence.error(pool_at(place));
    std::ranges::sort(starts);
    starts.resize(std::min<std::size_t>(starts.size(), 12));
    for (const auto& start : starts) {
        const PoolValues pool = pool_at(minimise(
            [&](const Values& place) {
                return plus(evidence.predicted(pool_at(place)), -1, evidence.values);
            },
            start.second));
        const auto is_share = [](double value) { return value > -1e-6 && value < 1 + 1e-6; };
        if (evidence.fits(pool) && is_share(pool[U]) && is_share(pool[u0])) return pool;
    }
    return std::nullopt;
}

}  // namespace

Parameters as_parameters(const PoolValues& values) {
    return {.tau_1 = values[tau_1],
            .tau_rec = values[tau_rec],
            .tau_facil = values[tau_facil],
            .U = values[U],
            .u0 = values[u0]};
}

Evidence::Evidence(const Observation& seen, Source from)
    : source(from), tolerance(from.place == 0 ? seen.tolerance : exact) {
    if (source.place == 0 ? !seen.one_shape() : source.place >= seen.weights.size()) return;
    const Values all = source.place == 0 ? plus(Values(seen.amplitudes.size()),
                                                1 / largest(seen.amplitudes), seen.amplitudes)
                                         : seen.weights[source.place];
    // An ignored spike has no amplitude, and leaves the weight vector as it was.
    double shortest_heeded = HUGE_VAL;
    for (std::size_t k = 0; k < all.size(); ++k) {
        const double interval = k == 0 ? HUGE_VAL : seen.spikes[k] - spikes.back();
        if (k > 0 && std::abs(all[k] - (source.place == 0 ? 0 : all[k - 1])) < 1e-11) {
            deaf_for = std::max(deaf_for, interval);
            continue;
        }
        shortest_heeded = std::min(shortest_heeded, interval);
        spikes.push_back(seen.spikes[k]);
        values.push_back(all[k]);
    }
    if (deaf_for >= shortest_heeded || 2 * values.size() < all.size()) {
        spikes = seen.spikes;
        values = all;
        deaf_for = 0;
    }
}

Values Evidence::predicted(const PoolValues& pool) const {
    const Parameters parameters = as_parameters(pool);
    Stream stream{.u = parameters.u0};
    Values result;
    for (const double t : spikes) {
        const Release r = spike(stream, parameters, t);
        result.push_back(
            std::array{r.amount(), r.x, r.x - r.amount(), r.y, r.z, r.u}[source.quantity]);
    }
    if (source.place != 0) return result;
    return plus(values, -1, combine({result}, values).residual);
}

double Evidence::error(const PoolValues& pool) const {
    const double difference = rms(plus(predicted(pool), -1, values));
    return std::isnan(difference) ? HUGE_VAL : difference;
}

bool Evidence::resembles(const Evidence& other) const {
    if (values.empty() || spikes != other.spikes) return false;
    return rms(source.place == 0
                   ? combine({other.values}, values).residual
                   : plus(values, -1, other.values)) <= std::hypot(tolerance, other.tolerance);
}

std::optional<PoolValues> Evidence::fit(const HeldValues& held) const {
    static const std::vector<std::vector<Slot>> models{{},
                                                       {U, tau_rec},
                                                       {U, tau_facil},
                                                       {U, tau_rec, tau_facil},
                                                       {U, tau_rec, tau_1},
                                                       {U, tau_rec, tau_facil, tau_1},
                                                       {U, tau_rec, tau_facil, u0},
                                                       {U, tau_rec, tau_facil, u0, tau_1}};
    if (!(largest(values) > 0)) return std::nullopt;
    PoolValues fixed{};
    for (const Slot slot : slots) fixed[slot] = held[slot].value_or(slot == U ? 1 : 0);
    std::vector<std::vector<Slot>> tried;
    for (std::vector<Slot> free : models) {
        std::erase_if(free, [&](Slot slot) { return held[slot].has_value(); });
        if (std::ranges::count(tried, free) > 0) continue;
        if (const auto pool = best_of(*this, fixed, free)) return pool;
        tried.push_back(free);
    }
    return std::nullopt;
}

std::size_t place_of(Source::Quantity quantity, const Observation& seen, const PoolValues& pool) {
    for (std::size_t place = 1; place < seen.weights.size(); ++place) {
        const Evidence evidence(seen, {quantity, place});
        if (largest(evidence.values) > 0 && evidence.fits(pool)) return place;
    }
    return 0;
}

}  // namespace tmgsyn::probing
