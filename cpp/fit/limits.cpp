#include "limits.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "search.hpp"

namespace tmgsyn::fitting {
namespace {

// The best fit with one coordinate given. The valley may fork, so it is sought from both sides.
Candidate profile_at(const Problem& problem, Axis axis, double coordinate, const Place& inside,
                     const Place& outside) {
    std::vector<Place> starts{inside, off_the_bounds(problem, inside), outside};
    starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
    Candidate best{inside, HUGE_VAL};
    for (Place start : starts) {
        if (axis == scale_axis) {  // keeps the first amplitude, scale * U
            start[U_axis] = std::clamp(start[U_axis] + start[axis] - coordinate,
                                       problem.ladders[U_axis].front(), 0.0);
        }
        start[axis] = coordinate;
        const Candidate found = descend(problem, start, {axis});
        if (found.loss < best.loss) best = found;
    }
    return best;
}

// Steps outward from the farthest fit that is known to be allowed, then halves the last step.
Limit limit_towards(double side, Axis axis, const Problem& problem, const Noise& noise,
                    const std::vector<Candidate>& allowed, const std::vector<Candidate>& surveyed) {
    const auto reach = [&](const Candidate& c) { return side * c.at[axis]; };
    const double bound = side < 0 ? problem.ladders[axis].front() : problem.ladders[axis].back();
    Candidate inside = std::ranges::max(allowed, {}, reach);
    std::optional<Candidate> outside;
    for (double step = 0.1; !outside; step *= 2) {
        if (inside.at[axis] == bound) return {inside, true};
        const double next = side * std::min(reach(inside) + step, side * bound);
        const Candidate& beyond = *std::ranges::min_element(surveyed, {}, [&](const Candidate& c) {
            return reach(c) > reach(inside) ? c.loss : HUGE_VAL;
        });
        const Candidate found = profile_at(problem, axis, next, inside.at, beyond.at);
        (noise.allows(found) ? inside : outside.emplace()) = found;
    }
    while (reach(*outside) - reach(inside) > 1e-3 * (reach(inside) - reach(surveyed[0])) + 1e-9) {
        const Candidate found = profile_at(problem, axis, (inside.at[axis] + outside->at[axis]) / 2,
                                           inside.at, outside->at);
        (noise.allows(found) ? inside : *outside) = found;
    }
    return {inside, false};
}

}  // namespace

std::array<Limits, 4> limits_of(const Problem& problem, const Noise& noise,
                                const std::vector<Candidate>& surveyed) {
    std::vector<Candidate> allowed;
    std::ranges::copy_if(surveyed, std::back_inserter(allowed),
                         [&](const Candidate& c) { return noise.allows(c); });
    std::array<Limits, 4> limits{};
    for (const Axis axis : problem.free) {
        limits[axis] = {limit_towards(-1, axis, problem, noise, allowed, surveyed),
                        limit_towards(1, axis, problem, noise, allowed, surveyed)};
    }
    // As U goes to 0 the scale grows without end, and only U's bound has stopped it.
    if (limits[U_axis][0].open) limits[scale_axis][1].open = true;
    return limits;
}

}  // namespace tmgsyn::fitting
