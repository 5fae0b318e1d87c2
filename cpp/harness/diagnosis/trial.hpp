// Faulty ports, tried against what a suspect gave on one scenario.
#pragma once

#include <array>
#include <optional>

#include "harness/diagnosis/faults.hpp"

namespace tmgsyn {

class Trial {
public:
    // `right` only sets how closely the suspect has to be reproduced. The scenario must outlive
    // this.
    Trial(const Scenario& scenario, const Tolerance& tolerance, const Traces& right,
          Traces suspect);

    // `slack` is a further error, relative to the peak.
    [[nodiscard]] bool reproduces(const Hypothesis& port, double slack = 0) const;

    // The factor on this parameter, or without one on the weights, that comes closest.
    [[nodiscard]] double best_factor(double Parameters::*parameter) const;

    // Whether the suspect is no further from the right model than that moves when the last bits
    // of the weights do. NEURON's slope is a finite difference, which can magnify them.
    [[nodiscard]] bool within_rounding() const;

    [[nodiscard]] const Traces& suspect() const { return suspect_; }

private:
    [[nodiscard]] std::vector<double> values_of(const Traces& traces) const;

    const Scenario* scenario_;
    Traces suspect_;
    std::array<double, trace_columns.size()> allowed_{};
    std::array<double, trace_columns.size()> peaks_{};
    double allowed_release_ = 0;
};

// What a faulty port gives: its releases if `like` has only those, or else the columns of `like`.
// They may be cut short, if it cannot run.
Traces faulty_traces(const Scenario& scenario, const Hypothesis& port, const Traces& like);

}  // namespace tmgsyn
