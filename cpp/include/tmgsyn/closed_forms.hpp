// Results that need no simulation. Intervals are in ms; u0 plays no part.
// Both functions throw BadInput for a value out of range.
#pragma once

#include <tmgsyn/parameters.hpp>

namespace tmgsyn {

// The second release over the first, for two spikes on a stream at rest. interval >= 0.
double paired_pulse_ratio(const Parameters& p, double interval);

// The release x u that a regular train settles to. interval > 0.
double steady_state_release(const Parameters& p, double interval);

}  // namespace tmgsyn
