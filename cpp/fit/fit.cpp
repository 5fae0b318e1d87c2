// Reads the limits: as intervals, as trade-offs, and as what to record next.
#include <algorithm>
#include <cmath>

#include "limits.hpp"
#include "protocols.hpp"
#include "search.hpp"

namespace tmgsyn {
namespace fitting {
namespace {

constexpr std::array<std::string_view, 4> axis_names{"U", "tau_rec", "tau_facil", "scale"};

Estimate estimate_of(const Problem& problem, Axis axis, const Place& best, const Limits& limits) {
    const double value = problem.value(axis, best);
    if (!problem.is_free(axis)) return {axis_names[axis], value, value, value, true};
    Estimate estimate{axis_names[axis], value};
    if (!limits[0].open) estimate.low = problem.value(axis, limits[0].last.at);
    if (!limits[1].open) estimate.high = problem.value(axis, limits[1].last.at);
    if (value < 0) std::swap(estimate.low, estimate.high);
    return estimate;
}

// The share of its own interval that one parameter crosses while another crosses all of its.
// For a linear model that is their correlation.
double dragged(const std::array<Limits, 4>& limits, Axis leader, Axis follower) {
    const auto crossed = [&](const Limits& ends) {
        return std::abs(ends[1].last.at[follower] - ends[0].last.at[follower]);
    };
    return crossed(limits[leader]) / crossed(limits[follower]);
}

// The train on which the fits at the two ends of an interval differ most.
NextTrain most_telling(const Problem& problem, const Limits& limits) {
    constexpr int stimuli = 8;
    const BestFit low = problem.model(limits[0].last);
    const BestFit high = problem.model(limits[1].last);
    NextTrain best;
    double most = -1;
    for (const double rate : {1, 2, 5, 10, 20, 50, 100, 200}) {
        for (const double pause : {10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000}) {
            Sweep sweep;
            for (int k = 0; k < stimuli; ++k) sweep.responses.push_back({k * 1000 / rate});
            sweep.responses.push_back({sweep.responses.back().t + pause});
            Vector gap = fitted_amplitudes(low, sweep);
            const Vector other = fitted_amplitudes(high, sweep);
            for (std::size_t k = 0; k < gap.size(); ++k)
                gap[k] = (gap[k] - other[k]) / problem.pool.unit;
            if (dot(gap, gap) <= most) continue;
            most = dot(gap, gap);
            best = {stimuli, rate, pause};
        }
    }
    return best;
}

void advise(std::array<Estimate, 4>& estimates, const Problem& problem,
            const std::array<Limits, 4>& limits) {
    const auto width = [&](Axis axis) {
        return limits[axis][1].last.at[axis] - limits[axis][0].last.at[axis];
    };
    double widest = 0;
    for (const Axis axis : problem.free) {
        if (axis != scale_axis) widest = std::max(widest, width(axis));
    }
    if (widest < 0.01) return;  // known to a per cent
    for (const Axis axis : problem.free) {
        for (const Axis other : problem.free) {
            if (other != axis && dragged(limits, axis, other) > 0.9 &&
                dragged(limits, other, axis) > 0.9) {
                estimates[axis].trades_with.push_back(axis_names[other]);
            }
        }
        if (axis != scale_axis && width(axis) >= std::min(widest, std::log(2)))
            estimates[axis].next = most_telling(problem, limits[axis]);
    }
}

}  // namespace
}  // namespace fitting

Fit fit(std::span<const Sweep> sweeps, const Held& held) {
    using namespace fitting;
    const Problem problem(sweeps, held);
    const std::vector<Candidate> surveyed = survey(problem);
    const Noise noise(problem, surveyed[0]);
    const std::array<Limits, 4> limits = limits_of(problem, noise, surveyed);

    Fit result{.best = problem.model(surveyed[0]),
               .by_sweeps = noise.by_sweeps(),
               .misfit = noise.misfit()};
    for (const Axis axis : {U_axis, rec_axis, facil_axis, scale_axis})
        result.estimates[axis] = estimate_of(problem, axis, surveyed[0].at, limits[axis]);
    advise(result.estimates, problem, limits);
    result.protocols = by_protocol(sweeps, held, result.best);
    return result;
}

}  // namespace tmgsyn
