#pragma once

#include <tmgsyn/cell.hpp>

namespace tmgsyn {

struct Stepping {
    double dt = 0.025;    // ms, > 0
    int secondorder = 0;  // 0: backward Euler; 1 or 2: Crank-Nicolson
};

// Returns its argument, or throws BadInput naming the value out of range.
Stepping validated(const Stepping& stepping);

// The voltage of a passive compartment under NEURON's fixed step, rounding included.
// For each step, call conduct for every synapse and then step.
class Membrane {
public:
    explicit Membrane(const Cell& cell = {}, const Stepping& stepping = {});

    // Adds g µS towards e mV to the coming step, and returns its current in nA.
    double conduct(double g, double e) noexcept;

    // Advances by dt and returns the new voltage in mV.
    double step() noexcept;

private:
    void start_step() noexcept;

    Cell cell_;
    Stepping stepping_;
    double density_;    // turns nA into mA/cm², and µS into S/cm²
    double to_end_;     // coupling to an end of the section, in the end's equation
    double to_middle_;  // the same in the compartment's equation
    double v_;
    double v_start_;  // at the two ends
    double v_end_;
    double rhs_ = 0;
    double diagonal_ = 0;
};

}  // namespace tmgsyn
