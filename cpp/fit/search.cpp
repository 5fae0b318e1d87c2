#include "search.hpp"

#include <algorithm>
#include <cmath>

namespace tmgsyn::fitting {
namespace {

// Solves (J'J + damping I) step = -J'r, for the columns of J in `slopes`.
Place damped_step(const std::vector<Vector>& slopes, const Vector& residual, double damping) {
    const std::size_t n = slopes.size();
    std::array<Place, 4> matrix{};
    Place step{};
    for (std::size_t i = 0; i < n; ++i) {
        for (std::size_t j = 0; j <= i; ++j)
            matrix[i][j] = matrix[j][i] = dot(slopes[i], slopes[j]);
        matrix[i][i] += damping;
        step[i] = -dot(slopes[i], residual);
    }
    for (std::size_t i = 0; i < n; ++i) {
        for (std::size_t row = 0; row < n; ++row) {
            if (row == i) continue;
            const double factor = matrix[row][i] / matrix[i][i];
            for (std::size_t j = 0; j < n; ++j) matrix[row][j] -= factor * matrix[i][j];
            step[row] -= factor * step[i];
        }
    }
    for (std::size_t i = 0; i < n; ++i) step[i] /= matrix[i][i];
    return step;
}

// For each rung of each ladder, the best point of the whole grid that lies on it.
std::array<std::vector<Candidate>, 3> best_on_rungs(const Problem& problem) {
    std::array<std::vector<Candidate>, 3> best;
    std::size_t points = 1;
    for (const Axis axis : {U_axis, rec_axis, facil_axis}) {
        best[axis].assign(problem.is_free(axis) ? problem.ladders[axis].size() : 1, {{}, HUGE_VAL});
        points *= best[axis].size();
    }
    for (std::size_t point = 0; point < points; ++point) {
        std::array<std::size_t, 3> rung{};
        Place at{};
        for (std::size_t axis = 0, rest = point; axis < 3; rest /= best[axis++].size()) {
            rung[axis] = rest % best[axis].size();
            at[axis] = problem.ladders[axis][rung[axis]];
        }
        const Vector residual = problem.residuals(at, true);
        const double loss = dot(residual, residual);
        for (std::size_t axis = 0; axis < 3; ++axis) {
            if (loss < best[axis][rung[axis]].loss) best[axis][rung[axis]] = {at, loss};
        }
    }
    return best;
}

// Puts a parameter on its bound if it fits as well there: tau_facil is then 0, and not 0.2 ms.
Candidate polished(const Problem& problem, const Place& start) {
    constexpr double tolerance = 1e-13;
    Candidate best = descend(problem, start, {}, tolerance);
    Axes pinned;
    for (const Axis axis : {facil_axis, rec_axis, U_axis}) {
        if (!problem.is_free(axis)) continue;
        for (const double bound : {problem.ladders[axis].front(), problem.ladders[axis].back()}) {
            Place at = best.at;
            at[axis] = bound;
            pinned.push_back(axis);
            const Candidate there = descend(problem, at, pinned, tolerance);
            if (there.loss <= best.loss * (1 + 1e-9) + 1e-24 * problem.signal) {
                best = there;
                break;
            }
            pinned.pop_back();
        }
    }
    return best;
}

}  // namespace

// Levenberg's method within bounds. The scale is linear, so it is solved for and not searched.
Candidate descend(const Problem& problem, Place start, const Axes& pinned, double tolerance) {
    const bool solve_scale = std::ranges::count(pinned, scale_axis) == 0;
    Vector residual = problem.residuals(start, solve_scale);
    Candidate best{start, dot(residual, residual)};
    double damping = 1e-5;  // of the signal
    for (int iteration = 0; iteration < 300; ++iteration) {
        Axes moving;
        std::vector<Vector> slopes;
        for (const Axis axis : problem.free) {
            if (axis == scale_axis || std::ranges::count(pinned, axis) > 0) continue;
            Vector slope = problem.slope(best.at, residual, axis, solve_scale);
            const Vector& ladder = problem.ladders[axis];
            if (best.at[axis] == (dot(slope, residual) > 0 ? ladder.front() : ladder.back()))
                continue;
            moving.push_back(axis);
            slopes.push_back(std::move(slope));
        }
        const double before = best.loss;
        for (; best.loss == before; damping *= 5) {
            if (moving.empty() || damping > 1e3) return best;
            const Place step = damped_step(slopes, residual, damping * (problem.signal + before));
            Place at = best.at;
            for (std::size_t k = 0; k < moving.size(); ++k) {
                const Vector& ladder = problem.ladders[moving[k]];
                at[moving[k]] = std::clamp(at[moving[k]] + step[k], ladder.front(), ladder.back());
            }
            Vector there = problem.residuals(at, solve_scale);
            const double loss = dot(there, there);
            if (std::abs(loss - before) <= 1e-3 * tolerance * before) return best;
            if (loss < before) {
                best = {at, loss};
                residual = std::move(there);
            }
        }
        damping = std::max(damping / 25, 1e-16);
        if (before - best.loss <= tolerance * before && iteration > 2) break;
    }
    return best;
}

Place off_the_bounds(const Problem& problem, Place at) {
    for (const Axis axis : {U_axis, rec_axis, facil_axis}) {
        const Vector& ladder = problem.ladders[axis];
        at[axis] = std::clamp(at[axis], ladder[axis == U_axis ? 1 : 2], ladder[ladder.size() - 2]);
    }
    return at;
}

// A narrow valley can pass between the points of a grid, but it crosses some rung of some ladder.
std::vector<Candidate> survey(const Problem& problem) {
    std::vector<Candidate> found;
    const auto starts = best_on_rungs(problem);
    for (const Axis axis : {U_axis, rec_axis, facil_axis}) {
        for (const Candidate& start : starts[axis]) {
            Place at = off_the_bounds(problem, start.at);
            at[axis] = start.at[axis];
            const Candidate on_rung = descend(problem, at, {axis}, 1e-4);
            found.push_back(on_rung.loss < start.loss ? on_rung : start);
            found.push_back(descend(problem, found.back().at, {}));
        }
    }
    const Candidate best = polished(problem, std::ranges::min(found, {}, &Candidate::loss).at);
    found.insert(found.begin(), best);
    return found;
}

}  // namespace tmgsyn::fitting

tmgsyn::BestFit tmgsyn::best_fit(std::span<const Sweep> sweeps, const Held& held) {
    const fitting::Problem problem(sweeps, held);
    return problem.model(survey(problem).front());
}
