// NEURON's fixed-step method for synapses on one passive compartment, rounding included.
//
//     while (cell.due(next_spike)) cell.receive(synapse, stream, next_spike) ...
//     Sample sample = cell.step();
#pragma once

#include <cstddef>
#include <vector>

#include <tmgsyn/membrane.hpp>
#include <tmgsyn/synapse.hpp>

namespace tmgsyn {

// Only the constructor allocates.
class FixedStep {
public:
    FixedStep(std::vector<Synapse> synapses, const Cell& cell = {}, const Stepping& stepping = {});

    // Whether NEURON would deliver a spike at t ms before the next step.
    [[nodiscard]] bool due(double t) const;

    // Applies a spike. The stream sees its exact time; g jumps now, on the grid.
    Release receive(std::size_t synapse, std::size_t stream, double t);

    // Advances by dt. As in a NEURON recording, i belongs to the g and v before the step.
    const Sample& step() noexcept;

    // The result of the latest step, or the initial values.
    [[nodiscard]] const Sample& sample() const { return sample_; }

private:
    struct Channel {
        Waveform waveform;
        Waveform share;  // of each exponential, that a step removes
    };

    std::vector<Synapse> synapses_;
    std::vector<Channel> channels_;
    Membrane membrane_;
    double half_step_;
    Sample sample_;
};

}  // namespace tmgsyn
