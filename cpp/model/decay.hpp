#pragma once

#include <algorithm>
#include <cmath>

namespace tmgsyn {

// NEURON's exp gives 0 for arguments below this.
inline constexpr double lowest_exponent = -700;

// exp(-s), as NEURON computes it.
inline double decay(double s) { return -s < lowest_exponent ? 0 : std::exp(-s); }

// The share of g that one fixed step removes, rounded as NEURON's cnexp rounds it.
inline double closing_per_step(double dt, double tau) { return 1 - decay(dt * (1 / tau)); }

// The share of y found in z after an interval d, given a = d/tau_1 and b = d/tau_rec:
// a (exp(-a) - exp(-b)) / (b - a), without the 0/0 at a = b. It uses tanh, not expm1,
// so that tmgsyn_stable.mod can give the same bits.
inline double transfer(double a, double b) {
    double mean = std::max(decay(a), decay(b));
    if (mean == 0) return 0;
    const double gap = std::abs(b - a);
    const double h = std::tanh(gap / 2);
    if (h > 0) mean *= 2 * h / ((1 + h) * gap);
    return a * mean;
}

}  // namespace tmgsyn
