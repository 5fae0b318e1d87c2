#pragma once

#include <functional>
#include <span>

#include "scenario/traces.hpp"

namespace tmgsyn {

// The continuous solution for releases that were computed elsewhere, sample by sample for as long
// as `accept` takes them. Returns whether it took them all.
bool solve_continuous(const Scenario& scenario, std::span<const Event> events,
                      const std::function<bool(const Sample&)>& accept);

}  // namespace tmgsyn
