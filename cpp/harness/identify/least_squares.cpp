#include "harness/identify/least_squares.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tmgsyn::probing {
namespace {

double dot(const Values& a, const Values& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

double largest(const Values& values) {
    double most = 0;
    for (const double value : values) {
        if (!std::isfinite(value)) return NAN;
        most = std::max(most, std::abs(value));
    }
    return most;
}

double rms(const Values& values) {
    return std::sqrt(dot(values, values) / static_cast<double>(values.size()));
}

Values plus(Values a, double factor, const Values& b) {
    for (std::size_t k = 0; k < std::min(a.size(), b.size()); ++k) a[k] += factor * b[k];
    return a;
}

double gap(const Values& a, const Values& b, double factor) {
    if (a.empty() || a.size() != b.size()) return NAN;
    const double difference = largest(plus(a, -factor, b));
    return difference == 0 ? 0 : difference / largest(a);
}

// Modified Gram-Schmidt, with the target as the last column.
Combination combine(std::vector<Values> basis, Values target) {
    const std::size_t count = basis.size();
    Values lengths;
    for (const Values& vector : basis) lengths.push_back(dot(vector, vector));
    basis.push_back(std::move(target));
    std::vector<Values> shares(count, Values(count + 1));
    for (std::size_t k = 0; k < count; ++k) {
        const double length = dot(basis[k], basis[k]);
        if (length <= 1e-26 * lengths[k]) continue;
        for (std::size_t later = k + 1; later <= count; ++later) {
            shares[k][later] = dot(basis[k], basis[later]) / length;
            basis[later] = plus(std::move(basis[later]), -shares[k][later], basis[k]);
        }
    }
    Values coefficients(count);
    for (std::size_t k = count; k-- > 0;)
        coefficients[k] = shares[k][count] - dot(coefficients, shares[k]);
    return {coefficients, basis.back()};
}

Values minimise(const std::function<Values(const Values&)>& residual, Values start) {
    constexpr double nudge = 1e-6;
    const std::size_t count = start.size();
    Values now = residual(start);
    double damping = 1e-2;
    for (int step = 0; step < 200 && count > 0; ++step) {
        std::vector<Values> slopes;
        for (std::size_t k = 0; k < count; ++k) {
            Values beside = start;
            beside[k] += nudge;
            slopes.push_back(plus(residual(beside), -1, now));
            slopes[k].resize(now.size() + count);
        }
        const double before = rms(now);
        Values target = now;
        target.resize(now.size() + count);
        while (damping < 1e6) {
            for (std::size_t k = 0; k < count; ++k)
                slopes[k][now.size() + k] = nudge * before * damping;
            const Values next = plus(start, -nudge, combine(slopes, target).coefficients);
            if (Values then = residual(next); rms(then) < before) {
                start = next;
                now = std::move(then);
                damping = std::max(damping / 4, 1e-3);
                break;
            }
            damping *= 8;
        }
        if (!(rms(now) < 0.9999 * before)) break;
    }
    return start;
}

}  // namespace tmgsyn::probing
