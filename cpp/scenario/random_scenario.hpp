#pragma once

#include <cstdint>

#include "scenario/scenario.hpp"

namespace tmgsyn {

// Case `index` of the series for `seed`: short, drawn from the whole valid range with a leaning
// to its edges, and the same on every platform.
Scenario random_scenario(std::uint64_t seed, std::uint64_t index);

// The same for a series of its own, whose scenarios need tmgsyn_net.
Scenario random_net_scenario(std::uint64_t seed, std::uint64_t index);

}  // namespace tmgsyn
