#pragma once

#include <tmgsyn/fit.hpp>

namespace tmgsyn::fitting {

// The data and the model for each protocol, in the order of their first sweeps. Where no sweep
// names one, each of a few different trains is a protocol.
std::vector<ProtocolFit> by_protocol(std::span<const Sweep> sweeps, const Held& held,
                                     const BestFit& best);

}  // namespace tmgsyn::fitting
