// The synapses of a network, for a simulator that has its own cells. Link tmgsyn::batch.
//
//     synapses.receive(spikes);    // those that are known by now
//     synapses.advance(g, ge);     // up to the shortest delay
//     ... in step n, cell k has the current g[n * cells + k] * v - ge[n * cells + k]
//
// A call costs what its spikes and steps cost, however many synapses stay silent. An object works
// on the thread that calls it, so give each thread or rank one for its own cells.
// Bad arguments throw BadInput, and change nothing.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include <tmgsyn/batch.hpp>
#include <tmgsyn/error.hpp>

namespace tmgsyn {

struct SynapticSpike {
    std::uint64_t synapse = 0;
    double t = 0;  // ms, of its arrival
};

struct Wiring {
    std::size_t cells = 1;
    std::span<const std::uint32_t> targets = {};  // each synapse's cell; one cell needs none
};

class Conductances {
public:
    // Starts at t = 0, and copies what it needs. dt is in ms.
    explicit Conductances(const Population& population, const Wiring& wiring = {},
                          double dt = Stepping{}.dt, Simd widest = Execution{}.widest);
    Conductances(Conductances&&) noexcept;
    Conductances& operator=(Conductances&&) noexcept;
    ~Conductances();

    // Copies spikes for any steps that are still to come. The order of arrival is the fastest, and
    // any other will do. As in NEURON, a spike acts from the step whose start is nearest.
    void receive(std::span<const SynapticSpike> spikes);

    // Takes g.size() / cells() steps. For each step in turn it writes, for each cell, the sums of
    // g in µS and of g e in µS mV that hold during that step.
    void advance(std::span<double> g, std::span<double> ge);

    [[nodiscard]] double time() const;  // ms, at the start of the next step
    [[nodiscard]] std::size_t cells() const;

    // All that changes in a run, waiting spikes included. An object that was made from the same
    // arguments goes on from there with the same bits; any other refuses it.
    [[nodiscard]] std::vector<std::byte> save() const;
    void restore(std::span<const std::byte> saved);

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace tmgsyn
