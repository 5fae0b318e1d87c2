// One input of a synapse (a NetCon): a pool of resources that are ready (x), active (y) or
// spent (z), and a release probability u. Between spikes
//
//     y' = -y/tau_1    z' = y/tau_1 - z/tau_rec    u' = -u/tau_facil    x = 1 - y - z
//
// A spike first raises u by U (1 - u), then releases x u from x into y.
// With tau_facil = 0, u is the constant U. With tau_1 = 0, the release goes straight into z.
#pragma once

#include <tmgsyn/parameters.hpp>

namespace tmgsyn {

// The state just after the latest spike: NetCon.weight[1..4]. Start with Stream{.u = p.u0}.
struct Stream {
    double y = 0;
    double z = 0;
    double u = 0;
    double tsyn = 0;  // ms, the time of that spike
};

// What one spike did: x is the value before it; u, y and z are the values after it.
struct Release {
    double x = 0;
    double u = 0;
    double y = 0;
    double z = 0;

    [[nodiscard]] double amount() const { return x * u; }
};

// Applies a spike at t ms. It checks nothing: p must be valid and t >= stream.tsyn.
Release spike(Stream& stream, const Parameters& p, double t) noexcept;

}  // namespace tmgsyn
