// Spike times in ms, ascending. Rates are in Hz. docs/formats.md gives the methods.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace tmgsyn {

std::vector<double> regular_train(double start, double rate, std::size_t count);

// The same on every platform.
std::vector<double> poisson_train(double start, double stop, double rate, std::uint64_t seed);

}  // namespace tmgsyn
