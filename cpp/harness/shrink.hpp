#pragma once

#include <chrono>
#include <functional>
#include <optional>

#include "scenario/scenario.hpp"

namespace tmgsyn {

// The time in ms at which a scenario first fails; none if it passes.
using FailureTime = std::function<std::optional<double>(const Scenario&)>;

// Removes synapses, streams, spikes and time from a scenario that fails at `failing_at`, for as
// long as it still fails. No trial starts after the deadline.
Scenario shrink(Scenario scenario, double failing_at, const FailureTime& failure,
                std::chrono::steady_clock::time_point deadline);

}  // namespace tmgsyn
