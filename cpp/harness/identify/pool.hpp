// Our equations against what a synapse did in one train.
#pragma once

#include <array>
#include <optional>

#include <tmgsyn/parameters.hpp>

#include "harness/identify/bench.hpp"

namespace tmgsyn::probing {

enum Slot : std::size_t { U, tau_rec, tau_facil, u0, tau_1 };
inline constexpr std::array slots{U, tau_rec, tau_facil, u0, tau_1};
inline constexpr std::array slot_names{"U", "tau_rec", "tau_facil", "u0", "tau_1"};

using PoolValues = std::array<double, 5>;
using HeldValues = std::array<std::optional<double>, 5>;

Parameters as_parameters(const PoolValues& values);

// Where the pool shows, and as what.
struct Source {
    enum Quantity { release, x_before, x_after, y, z, u };

    Quantity quantity = release;
    std::size_t place = 0;  // in the weight vector; 0: in the amplitudes, on a scale of their own
};

// A source's values at the spikes that the synapse heeded.
struct Evidence {
    Evidence(const Observation& seen, Source from);

    Source source;
    Values spikes;
    Values values;  // the largest amplitude is 1; empty if the source shows nothing
    double tolerance;
    double deaf_for = 0;  // ms: the longest interval after which a spike was ignored

    [[nodiscard]] Values predicted(const PoolValues& pool) const;
    // The rms difference; infinite without values.
    [[nodiscard]] double error(const PoolValues& pool) const;
    [[nodiscard]] bool fits(const PoolValues& pool) const { return error(pool) <= tolerance; }
    [[nodiscard]] bool resembles(const Evidence& other) const;

    // The simplest pool that fits: what the evidence does not call for is 0.
    [[nodiscard]] std::optional<PoolValues> fit(const HeldValues& held = {}) const;
};

// The place in the weight vector that holds this quantity, or 0.
std::size_t place_of(Source::Quantity quantity, const Observation& seen, const PoolValues& pool);

}  // namespace tmgsyn::probing
