// NEURON's fixed-step method for synapses on one passive compartment, rounding included.
//
//     while (cell.due(next_spike)) cell.receive(synapse, stream, next_spike) ...
//     Sample sample = cell.step();
#pragma once

#include <cstddef>
#include <vector>

#include <tmgsyn/cell.hpp>
#include <tmgsyn/synapse.hpp>

namespace tmgsyn {

struct Stepping {
    double dt = 0.025;    // ms, > 0
    int secondorder = 0;  // 0: backward Euler; 1 or 2: Crank-Nicolson
};

// Returns its argument, or throws BadInput naming the value out of range.
Stepping validated(const Stepping& stepping);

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
        double g = 0;
        double closing = 0;  // the share of g that a step removes
    };

    void solve_voltage(double rhs, double diagonal) noexcept;

    std::vector<Synapse> synapses_;
    std::vector<Channel> channels_;
    Cell cell_;
    Stepping stepping_;
    Sample sample_;
    double density_;    // turns nA into mA/cm², and µS into S/cm²
    double to_end_;     // coupling to an end of the section, in the end's equation
    double to_middle_;  // the same in the compartment's equation
    double v_start_;    // mV, at the two ends
    double v_end_;
};

}  // namespace tmgsyn
