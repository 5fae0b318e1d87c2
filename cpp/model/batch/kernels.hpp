// The loops that use vector instructions, and the aligned blocks they work on.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include <tmgsyn/batch.hpp>

namespace tmgsyn::batch {

// Some spikes of each of eight trains. A row holds one spike of each, so a train is a lane.
struct alignas(64) SpikeTile {
    static constexpr std::size_t lanes = 8;
    static constexpr std::size_t rows = 32;
    using Row = std::array<double, lanes>;

    Row tau_1, tau_rec, tau_facil, U;
    Row y0, z0, u0, t0;  // the state before the first row
    Row count;           // of real spikes; the rows after them repeat the last time
    Row doubtful;        // result: not 0 where the scalar path must redo the lane
    std::array<Row, rows> t, x, u, y, z;
};

// A group of synapses shares this many decaying conductances, called modes.
inline constexpr std::size_t mode_count = 16;

struct alignas(64) ModeValues {
    std::array<double, mode_count> of;
};

// µS in each mode, and the same weighted by e - v_init.
struct Modes {
    ModeValues g;
    ModeValues ge;
};

struct Deposit {
    std::uint32_t step;   // within the block
    std::uint32_t share;  // which ModeValues spreads it over the modes
    double g;
    double ge;
};

// Steps that the modes take between two rounds of deposits.
inline constexpr std::size_t stride = 64;

// Some steps of one group.
struct ModeRun {
    const ModeValues& closing;
    std::span<const ModeValues> shares;
    std::span<const Deposit> deposits;  // ordered by step / stride
    std::span<double> ge;               // result: before each step's decay
    std::span<double> g;                // result: after it
};

struct Kernels {
    std::string_view name;
    // Fills x, u, y, z and doubtful for the first `rows` rows.
    void (*spike_rows)(SpikeTile& tile, std::size_t rows);
    // Lagrange's weights at `closing`, which is none of the nodes, from their barycentric weights.
    void (*interpolate)(const ModeValues& nodes, const ModeValues& barycentric, double closing,
                        ModeValues& share);
    void (*run_modes)(Modes& modes, const ModeRun& run);
    void (*add)(std::span<const double> values, std::span<double> total);
};

const Kernels& kernels_for(Simd widest);

}  // namespace tmgsyn::batch
