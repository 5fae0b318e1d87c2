// A candidate on another time axis. Both sets of traces must be sorted by time.
#pragma once

#include <string>

#include "scenario/traces.hpp"

namespace tmgsyn {

// CVODE records a sample before and one after each event, at the same time.
bool has_doubled_samples(const Traces& traces);

// The reference's samples within the candidate's span. Their times must be finite.
Traces overlap(const Traces& reference, const Traces& candidate, const Tolerance& tolerance);

// Why the candidate cannot be interpolated at the reference's times; empty if it can.
std::string interpolation_obstacle(const Traces& reference, const Traces& candidate);

// The candidate at the reference's times, linearly, and never across a doubled sample of either.
Traces interpolated(const Traces& reference, const Traces& candidate);

}  // namespace tmgsyn
