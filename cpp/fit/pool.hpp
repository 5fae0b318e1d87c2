// Responses that follow the same stimuli have the same expectation, so the fit works on their mean.
#pragma once

#include <numeric>

#include <tmgsyn/fit.hpp>

namespace tmgsyn::fitting {

using Vector = std::vector<double>;

inline constexpr double time_resolution = 1e-6;  // ms; closer times differ only by rounding

inline double dot(const Vector& a, const Vector& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// A stimulus with its history, and all the responses to it.
struct Condition {
    std::size_t stimulus = 0;  // its place in the train, from 0
    std::size_t previous = 0;  // the condition before it, unless it is the first
    double t = 0;              // ms since the first
    double count = 0;
    double mean = 0;
    double spread = 0;  // the sum of squares about the mean
};

// A measured response. Amplitudes here are in Pool::unit.
struct Sample {
    std::size_t condition = 0;
    double amplitude = 0;
    double spread = 0;
    double count = 1;
};

struct Pool {
    // Throws BadInput for a value out of range.
    explicit Pool(std::span<const Sweep> recorded);

    // x u in each condition.
    [[nodiscard]] Vector releases(const Parameters& p) const;

    std::vector<Condition> conditions;
    std::vector<std::vector<Sample>> sweeps;  // those with a measured response
    double unit = 0;  // the largest amplitude, with the sign of their sum: no square overflows
};

}  // namespace tmgsyn::fitting
