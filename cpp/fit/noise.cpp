#include "noise.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <random>

#include "f_distribution.hpp"

namespace tmgsyn::fitting {
namespace {

// The variance that data without noise are given, so that rounding decides nothing. The largest
// amplitude is 1.
constexpr double least_variance = 1e-14;
// What four equal sweeps give, but for rounding.
constexpr double least_df = 2.99;

void remove_span(Vector& v, const std::vector<Vector>& basis) {
    for (const Vector& unit : basis) {
        const double part = dot(v, unit);
        for (std::size_t k = 0; k < v.size(); ++k) v[k] -= part * unit[k];
    }
}

// Leaves out a vector that adds nothing, such as the slope of tau_facil at 0.
std::vector<Vector> orthonormal(std::vector<Vector> vectors, double signal) {
    std::vector<Vector> basis;
    for (Vector& v : vectors) {
        remove_span(v, basis);
        const double square = dot(v, v);
        if (square <= 1e-16 * signal) continue;
        for (double& entry : v) entry /= std::sqrt(square);
        basis.push_back(std::move(v));
    }
    return basis;
}

// std::normal_distribution differs between standard libraries.
double gaussian(std::mt19937& random) {
    const auto uniform = [&] { return (static_cast<double>(random()) + 0.5) * 0x1p-32; };
    const double radius = std::sqrt(-2 * std::log(uniform()));
    return radius * std::cos(2 * std::numbers::pi * uniform());
}

}  // namespace

Noise::Noise(const Problem& problem, const Candidate& best)
    : problem_(problem),
      best_(best),
      means_(problem.means(best_.at)),
      residuals_(problem.residuals(best_.at, false)) {
    for (const Axis axis : problem.free)
        slopes_.push_back(problem.slope(best.at, residuals_, axis, false));
    const auto for_one_response = [&](std::vector<Vector> vectors) {
        for (Vector& v : vectors) {
            for (std::size_t k = 0; k < v.size(); ++k) v[k] /= std::max(problem.weights[k], 1.0);
        }
        return vectors;
    };
    basis_ = for_one_response(orthonormal(slopes_, problem.signal));

    for (const std::vector<Sample>& sweep : problem.pool.sweeps) {
        independent_.emplace_back(sweep);
        by_sweeps_ = by_sweeps_ && std::ranges::max(sweep, {}, &Sample::count).count == 1;
    }
    // Each parameter must rest on several sweeps, in the change that no other one can make.
    for (std::size_t k = 0; k < slopes_.size() && by_sweeps_; ++k) {
        std::rotate(slopes_.begin(), slopes_.begin() + 1, slopes_.end());
        const std::vector<Vector> basis = for_one_response(orthonormal(slopes_, problem.signal));
        by_sweeps_ = !basis.empty() && along(basis.back()).df >= least_df;
    }
    if (!by_sweeps_) {
        independent_.clear();
        for (const std::vector<Sample>& sweep : problem.pool.sweeps) {
            for (const Sample& sample : sweep) independent_.emplace_back(&sample, 1);
        }
    }
    misfit_ = test_the_model();
    bent_ = misfit_ && misfit_->significant() && std::ranges::none_of(problem.free, [&](Axis axis) {
                const Vector& ladder = problem.ladders[axis];
                return best.at[axis] == ladder.front() || best.at[axis] == ladder.back();
            });
}

// The sandwich estimate. Each term is raised by what the fit has absorbed of it, and the degrees of
// freedom are Satterthwaite's, both as they would be for equal, independent errors.
Noise::Scatter Noise::along(const Vector& direction) const {
    double total = 0;
    double squares = 0;
    double own = 0;
    std::array<Place, 4> shared{};
    for (const std::span<const Sample> unit : independent_) {
        double size = 0;
        double score = 0;
        double spread = 0;
        Place fitted{};
        for (const Sample& sample : unit) {
            const double d = direction[sample.condition];
            size += d * d;
            score += d * (sample.amplitude - means_[sample.condition]);
            spread += d * d * sample.spread;
            for (std::size_t k = 0; k < basis_.size(); ++k)
                fitted[k] += d * basis_[k][sample.condition];
        }
        if (size == 0) continue;
        const double count = unit.front().count;  // a mean stands for this many units
        const double absorbed =
            std::inner_product(fitted.begin(), fitted.end(), fitted.begin(), 0.0);
        const double raise = 1 / std::max(1 - absorbed / size, 1e-4);
        total += count * size;
        squares += raise * (count * score * score + spread);
        own += count * (size * size - std::pow(raise * absorbed, 2));
        for (std::size_t i = 0; i < basis_.size(); ++i) {
            for (std::size_t j = 0; j < basis_.size(); ++j)
                shared[i][j] += count * raise * fitted[i] * fitted[j];
        }
    }
    if (total == 0) return {least_variance, 1};
    for (const Place& row : shared)
        own = std::inner_product(row.begin(), row.end(), row.begin(), own);
    return {squares / total + least_variance, own > 0 ? std::max(1.0, total * total / own) : 1};
}

// The loss rises by the square of the noise's part along the line between the two models. Where
// it is bent, it rises by more or less than their squared distance, and noise moves its minimum
// less or more in that ratio.
bool Noise::allows(const Candidate& other) const {
    Place at = other.at;
    Vector direction = problem_.means(at);
    double distance = least_variance;
    for (std::size_t k = 0; k < direction.size(); ++k) {
        direction[k] -= means_[k];
        distance += std::pow(problem_.weights[k] * direction[k], 2);
    }
    const double rise = other.loss - best_.loss;
    const auto [variance, df] = along(direction);
    return f_tail(rise / variance * (bent_ ? rise / distance : 1), 1, df) >= 0.05;
}

// Sets the residuals of the repeated conditions against those that the scatter about their means
// gives. Random sums of that scatter give the test its degrees of freedom, as in Box's correction.
std::optional<Misfit> Noise::test_the_model() const {
    const std::vector<Condition>& conditions = problem_.pool.conditions;
    std::vector<Vector> slopes = slopes_;
    Vector observed = residuals_;
    double repeated = 0;
    double inverse_df = 0;
    for (std::size_t k = 0; k < conditions.size(); ++k) {
        if (conditions[k].count > 1) {
            ++repeated;
            inverse_df += 1 / (conditions[k].count - 1);
            continue;
        }
        observed[k] = 0;
        for (Vector& slope : slopes) slope[k] = 0;
    }
    const std::vector<Vector> basis = orthonormal(slopes, problem_.signal);
    if (repeated <= static_cast<double>(basis.size())) return std::nullopt;
    remove_span(observed, basis);

    constexpr int draws = 400;
    std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed): the same on every run
    double mean = 0;
    double mean_square = 0;
    for (int draw = 0; draw < draws; ++draw) {
        Vector sum(conditions.size());
        for (const std::span<const Sample> unit : independent_) {
            const double factor = gaussian(random);
            for (const Sample& sample : unit) {
                const Condition& c = conditions[sample.condition];
                if (c.count < 2) continue;
                const double square = sample.count * std::pow(sample.amplitude - c.mean, 2);
                sum[sample.condition] +=
                    factor * std::copysign(std::sqrt((square + sample.spread) / (c.count - 1)),
                                           sample.amplitude - c.mean);
            }
        }
        remove_span(sum, basis);
        const double size = dot(sum, sum);
        mean += size / draws;
        mean_square += size * size / draws;
    }
    if (mean <= least_variance * repeated) return std::nullopt;  // no scatter to judge by
    const double df = 2 * mean * mean / (mean_square - mean * mean);
    const double f = dot(observed, observed) / mean;
    return Misfit{std::sqrt(f), f_tail(f, df, df * repeated / inverse_df)};
}

}  // namespace tmgsyn::fitting
