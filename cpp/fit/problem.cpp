#include "problem.hpp"

#include <algorithm>
#include <cmath>

#include "../model/require.hpp"

namespace tmgsyn::fitting {
namespace {

constexpr double least_U = 1e-6;     // below it, only the product with the scale matters
constexpr double longest_tau = 1e9;  // ms, the limit of the mod files

}  // namespace

Problem::Problem(std::span<const Sweep> sweeps, const Held& held)
    : pool(sweeps),
      held_{held.U, held.tau_rec, held.tau_facil, held.scale},
      tau_1_(require::non_negative("tau_1", held.tau_1)) {
    if (held.U && !(*held.U >= least_U && *held.U <= 1))
        require::fail("U", "lie in [1e-6, 1]", *held.U);
    require::non_negative("tau_rec", held.tau_rec.value_or(0));
    require::non_negative("tau_facil", held.tau_facil.value_or(0));
    for (const Axis axis : {U_axis, rec_axis, facil_axis, scale_axis}) {
        if (is_free(axis)) free.push_back(axis);
    }
    require_enough();
    if (held.scale && !(*held.scale / pool.unit > 1e-12 && *held.scale / pool.unit < 1e12)) {
        require::fail("scale", "have the sign and the unit of the amplitudes", *held.scale);
    }
    for (const Condition& c : pool.conditions) {
        weights.push_back(std::sqrt(c.count));
        signal += c.count * c.mean * c.mean;
    }
    build_ladders();
}

void Problem::require_enough() const {
    std::size_t different = 0;
    double responses = 0;
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    for (const Condition& c : pool.conditions) different += c.count > 0 ? 1 : 0;
    for (const std::vector<Sample>& sweep : pool.sweeps) {
        for (const Sample& sample : sweep) {
            responses += sample.count;
            least = std::min(least, sample.amplitude);
            most = std::max(most, sample.amplitude);
        }
    }
    if (different == 0) throw BadInput("no amplitude was measured");
    if (different < free.size() || responses <= static_cast<double>(free.size())) {
        throw BadInput("too few stimuli: " + std::to_string(different) +
                       " with different histories cannot give " + std::to_string(free.size()) +
                       " parameters and their errors; add longer trains or other intervals, or "
                       "hold parameters fixed");
    }
    if (most - least < 1e-12) {
        throw BadInput("the amplitudes are equal throughout, so there is no plasticity to fit");
    }
}

void Problem::build_ladders() {
    double shortest = 1e6;  // ms
    double longest = 1;
    for (const Condition& c : pool.conditions) {
        if (c.stimulus > 0) shortest = std::min(shortest, c.t - pool.conditions[c.previous].t);
        longest = std::max(longest, std::min(c.t, 1e7));
    }
    tau_unit_ = shortest / 4;
    const double first = std::log(2);
    const double last = std::log1p(5 * std::max(longest, shortest) / tau_unit_);
    const int steps = std::clamp(static_cast<int>((last - first) / 0.7), 8, 16);
    Vector taus{0};
    for (int k = 0; k <= steps; ++k) taus.push_back(first + (last - first) * k / steps);
    taus.push_back(std::log1p(longest_tau / tau_unit_));

    Vector Us{least_U, 0.002, 0.01, 0.03, 0.07, 0.15, 0.25, 0.4, 0.55, 0.7, 0.85, 0.95, 1};
    for (double& U : Us) U = std::log(U);
    ladders = {Us, taus, taus, {std::log(1e-9), std::log(1e9)}};
}

double Problem::value(Axis axis, const Place& at) const {
    if (const std::optional<double>& given = held_[axis]) return *given;
    if (axis == scale_axis) return pool.unit * std::exp(at[axis]);
    if (axis == U_axis) return at[axis] == ladders[axis].front() ? least_U : std::exp(at[axis]);
    return at[axis] == ladders[axis].back() ? longest_tau : tau_unit_ * std::expm1(at[axis]);
}

Parameters Problem::parameters(const Place& at) const {
    return {.tau_1 = tau_1_,
            .tau_rec = value(rec_axis, at),
            .tau_facil = value(facil_axis, at),
            .U = value(U_axis, at)};
}

Vector Problem::means(Place& at, bool solve_scale) const {
    Vector model = pool.releases(parameters(at));
    double scale = held_[scale_axis].value_or(0) / pool.unit;
    if (is_free(scale_axis)) {
        if (solve_scale) {
            double product = 0;
            double norm = 1e-300;
            for (std::size_t k = 0; k < model.size(); ++k) {
                product += pool.conditions[k].count * model[k] * pool.conditions[k].mean;
                norm += pool.conditions[k].count * model[k] * model[k];
            }
            at[scale_axis] = std::clamp(std::log(std::max(product / norm, 1e-300)),
                                        ladders[scale_axis].front(), ladders[scale_axis].back());
        }
        scale = std::exp(at[scale_axis]);
    }
    for (double& mean : model) mean *= scale;
    return model;
}

Vector Problem::residuals(Place& at, bool solve_scale) const {
    Vector residual = means(at, solve_scale);
    for (std::size_t k = 0; k < residual.size(); ++k)
        residual[k] = weights[k] * (residual[k] - pool.conditions[k].mean);
    return residual;
}

Vector Problem::slope(const Place& at, const Vector& residual, Axis axis, bool solve_scale) const {
    const double step = at[axis] + 1e-6 < ladders[axis].back() ? 1e-6 : -1e-6;
    Place near = at;
    near[axis] += step;
    Vector change = residuals(near, solve_scale);
    for (std::size_t k = 0; k < change.size(); ++k) change[k] = (change[k] - residual[k]) / step;
    return change;
}

BestFit Problem::model(const Candidate& candidate) const {
    double loss = candidate.loss;
    for (const Condition& c : pool.conditions) loss += c.spread;
    return {parameters(candidate.at), value(scale_axis, candidate.at),
            loss * pool.unit * pool.unit};
}

}  // namespace tmgsyn::fitting
