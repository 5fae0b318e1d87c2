// The loops that use vector instructions.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "batch/bank.hpp"
#include "batch/queue.hpp"

namespace tmgsyn::batch {

// Some spikes of each of eight trains. A row holds one spike of each, so a train is a lane.
struct alignas(64) SpikeTile {
    static constexpr std::size_t lanes = most_lanes;
    static constexpr std::size_t rows = 32;
    using Row = std::array<double, lanes>;

    Row tau_1, tau_rec, tau_facil, U;
    Row y0, z0, u0, t0;  // the state before the first row
    Row count;           // of real spikes; the rows after them repeat the last time
    Row doubtful;        // result: not 0 where the scalar path must redo the lane
    std::array<Row, rows> t, x, u, y, z;
};

struct Kernels {
    std::string_view name;
    // Fills x, u, y, z and doubtful for the first `rows` rows.
    void (*spike_rows)(SpikeTile& tile, std::size_t rows);
    // Takes a step for each limit, with the queue's spikes up to that time.
    void (*run)(Bank& bank, Queue& queue, std::span<const double> limits, Sums sums);
    void (*add)(std::span<const double> values, std::span<double> total);
};

const Kernels& kernels_for(Simd widest);

}  // namespace tmgsyn::batch
