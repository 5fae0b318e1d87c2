// Random numbers that are the same on every platform: nothing here calls the maths library or
// uses a distribution of <random>, whose results the standard leaves open.
#pragma once

#include <cstdint>

namespace tmgsyn {

// The generator is SplitMix64 (Steele, Lea and Flood 2014).
class Random {
public:
    explicit Random(std::uint64_t seed) : state_(mixed(seed)) {}

    std::uint64_t bits() { return mixed(state_ += 0x9e3779b97f4a7c15); }

    // In [0, 1).
    double uniform() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }

    double uniform(double low, double high) { return low + (high - low) * uniform(); }

    // With mean 1, by von Neumann's method, which needs comparisons only.
    double exponential() {
        for (int whole = 0;; ++whole) {
            const double first = uniform();
            bool odd_run = true;
            double last = first;
            double next = uniform();
            while (next < last) {
                last = next;
                next = uniform();
                odd_run = !odd_run;
            }
            if (odd_run) return whole + first;
        }
    }

private:
    static std::uint64_t mixed(std::uint64_t z) {
        z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9;
        z = (z ^ (z >> 27U)) * 0x94d049bb133111eb;
        return z ^ (z >> 31U);
    }

    std::uint64_t state_;
};

}  // namespace tmgsyn
