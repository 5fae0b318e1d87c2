// Synapses as the kernels want them: a record for each, and a few modes for each cell.
//
// A mode is a conductance that loses the share c, its closing, in each step. Synapses of a cell
// that have the same c share one. Where a cell has many values of c, they share a band: n steps
// after a jump, (1 - c)^n of it is left, and while c varies by a factor of 1.6 or less, Chebyshev
// interpolation at 16 values of c gives that power to 1e-15 for every n at once. So a jump is
// spread over 16 modes with Lagrange's weights. A rise time is a second jump, of opposite sign.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <vector>

#include <tmgsyn/conductances.hpp>
#include <tmgsyn/synapse.hpp>

namespace tmgsyn::batch {

inline constexpr std::size_t most_lanes = 8;
inline constexpr std::size_t band_size = 16;

// Above this, so little of g outlives a step that NEURON's rounding of closing*g shows in it.
inline constexpr double fast_closing = 0.99;

// µS. Less becomes 0 before it reaches the slow subnormal range.
inline constexpr double least_conductance = 1e-270;

template <class Value>
struct LineAllocator {
    using value_type = Value;
    static constexpr std::align_val_t line{64};

    LineAllocator() = default;
    template <class Other>
    LineAllocator(const LineAllocator<Other>& /*other*/) {}

    Value* allocate(std::size_t count) {
        return static_cast<Value*>(::operator new(count * sizeof(Value), line));
    }
    void deallocate(Value* values, std::size_t /*count*/) { ::operator delete(values, line); }
    bool operator==(const LineAllocator&) const = default;
};
using AlignedValues = std::vector<double, LineAllocator<double>>;

// What a spike's update needs, in one cache line. A rate is -1/(tau ln 2). A synapse that needs
// the scalar path has its time constants in their place, which the sign tells apart.
struct alignas(64) Record {
    Stream state;
    double rate_1, rate_rec, rate_facil, U;

    [[nodiscard]] bool scalar() const { return rate_1 >= 0; }
};

// Intervals count as this long at least, so that the rate for a tau of 0 leaves nothing of any.
inline constexpr double shortest_interval = 1e-60;  // ms

struct Gain {
    double weight;  // µS for each unit of release
    double drive;   // mV: e, less the bank's origin
};

// Where one of the two exponentials of each synapse goes.
struct Routes {
    static constexpr std::uint32_t band = 1U << 30U;     // flag: the first mode of a band
    static constexpr std::uint32_t channel = 1U << 31U;  // flag: no mode, but a channel
    static constexpr std::uint32_t nowhere = UINT32_MAX;

    std::vector<std::uint32_t> slots;
    std::vector<double> closings;  // empty without bands
};

// Modes that lie side by side and belong to one cell; a multiple of band_size of them.
struct Row {
    std::uint32_t cell, first, end;
};

// A conductance that is stepped with the scalar path's bits, since they show in g: it is gone
// within a step, or it is a small difference of two large exponentials.
struct Channel {
    Waveform waveform;
    Waveform closing;
    double peak;
    double drive;
    std::size_t cell;
    bool rises;

    void add(double jump) {
        waveform.falling += jump;
        if (rises) waveform.rising += jump;
    }
};

// Where the sums go: a value for each cell, step after step.
struct Sums {
    double* g;      // µS, during the step
    double* ge;     // µS mV, likewise
    double* g_end;  // µS, at its end; null if they are not wanted
};

struct Bank {
    Bank() = default;
    // Synapses first to first + count of the population. Sums of g (e - origin) lose no digits
    // where e is close to a v near the origin.
    Bank(const Population& population, std::size_t first, std::size_t count, const Wiring& wiring,
         double dt, double origin);

    // The release of a synapse whose record is scalar; for one with a channel, the whole jump.
    double scalar_spike(const SynapticSpike& arriving);
    void step_channels(const Sums& sums);

    // Starts loading what a spike will need. This many spikes ahead hides the wait for memory.
    static constexpr std::size_t prefetch_distance = 32;
    void prefetch(std::size_t synapse) const {
        __builtin_prefetch(records.data() + synapse);
        __builtin_prefetch(gains.data() + synapse);
        __builtin_prefetch(falling.slots.data() + synapse);
        if (!falling.closings.empty()) __builtin_prefetch(falling.closings.data() + synapse);
    }

    std::vector<Record> records;
    std::vector<Gain> gains;
    Routes falling;
    Routes rising;  // empty without rise times

    // The modes. First come `layers` of them with a place for every cell, which serve the cells
    // that have few. Each other cell has a row.
    AlignedValues closing, g, ge;
    AlignedValues barycentric;  // weights of the nodes in bands
    std::size_t cells = 0;
    std::size_t layers = 0;
    std::size_t layer_size = 0;
    std::vector<Row> rows;
    std::vector<Channel> channels;

    std::uint64_t steps = 0;  // taken so far
    // Steps between two looks for modes below least_conductance; a power of 2.
    std::uint64_t flush_period = 1024;
};

}  // namespace tmgsyn::batch
