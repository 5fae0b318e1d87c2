#include <tmgsyn/fixed_step.hpp>

#include <numbers>
#include <utility>

#include "decay.hpp"
#include "require.hpp"

namespace tmgsyn {
namespace {

// µS from the middle of the section to one end, at NEURON's default Ra of 35.4 Ω cm.
double axial_conductance(const Cell& cell) {
    return 1 / (1e-2 * 35.4 * (cell.L / 2) / (std::numbers::pi * cell.diam * cell.diam / 4));
}

// NEURON takes di/dv from a finite difference, which is g to 11 digits only.
double slope(double g, double v, double e) { return (g * (v + 0.001 - e) - g * (v - e)) / 0.001; }

}  // namespace

Stepping validated(const Stepping& stepping) {
    require::positive("dt", stepping.dt);
    if (stepping.secondorder < 0 || stepping.secondorder > 2) {
        require::fail("secondorder", "be 0, 1 or 2", stepping.secondorder);
    }
    return stepping;
}

FixedStep::FixedStep(std::vector<Synapse> synapses, const Cell& cell, const Stepping& stepping)
    : synapses_(std::move(synapses)),
      cell_(validated(cell)),
      stepping_(validated(stepping)),
      sample_{.v = cell.v_init},
      density_(1e2 / cell.area()),
      to_end_(1e2 * axial_conductance(cell) / 1e2),  // NEURON gives an end 100 µm² as its area
      to_middle_(1e2 * axial_conductance(cell) / cell.area()),
      v_start_(cell.v_init),
      v_end_(cell.v_init) {
    for (const Synapse& synapse : synapses_) {
        channels_.push_back({.closing = closing_per_step(stepping.dt, synapse.parameters().tau_1)});
    }
}

bool FixedStep::due(double t) const { return t <= sample_.t + 0.5 * stepping_.dt; }

Release FixedStep::receive(std::size_t synapse, std::size_t stream, double t) {
    require::index("synapse", synapse, synapses_.size());
    const Release release = synapses_[synapse].receive(stream, t);
    channels_[synapse].g += synapses_[synapse].jump(stream, release);
    return release;
}

const Sample& FixedStep::step() noexcept {
    const double v = sample_.v;
    double rhs = -(cell_.g_pas * (v - cell_.e_pas));
    double diagonal = slope(cell_.g_pas, v, cell_.e_pas);
    sample_.g = 0;
    sample_.i = 0;
    for (std::size_t k = 0; k < channels_.size(); ++k) {
        auto& [g, closing] = channels_[k];
        const double e = synapses_[k].parameters().e;
        const double i = g * (v - e);
        rhs -= i * density_;
        diagonal += slope(g, v, e) * density_;
        g -= closing * g;
        sample_.g += g;
        sample_.i += i;
    }
    solve_voltage(rhs, diagonal);
    // Two rounded half steps: this clock, drift and all, decides which step a spike falls in.
    sample_.t += 0.5 * stepping_.dt;
    sample_.t += 0.5 * stepping_.dt;
    return sample_;
}

// NEURON solves for three nodes: the compartment and the section's two ends, which have no
// membrane. They cancel out of the equation for v, but not out of its rounding.
void FixedStep::solve_voltage(double rhs, double diagonal) noexcept {
    const double order = stepping_.secondorder == 0 ? 1 : 2;
    const double drop_start = v_start_ - sample_.v;
    const double drop_end = sample_.v - v_end_;
    double rhs_start = -(to_end_ * drop_start);
    const double rhs_end = to_end_ * drop_end;
    rhs = rhs + to_middle_ * drop_start - to_middle_ * drop_end;
    diagonal = diagonal + 0.001 * (order / stepping_.dt) * cell_.cm + to_middle_ + to_middle_;

    const double from_end = to_middle_ / to_end_;
    diagonal -= from_end * to_end_;
    rhs += from_end * rhs_end;
    const double from_middle = to_end_ / diagonal;
    rhs_start += from_middle * rhs;

    const double change_start = rhs_start / (to_end_ - from_middle * to_middle_);
    const double change = (rhs + to_middle_ * change_start) / diagonal;
    v_start_ += order * change_start;
    sample_.v += order * change;
    v_end_ += order * ((rhs_end + to_end_ * change) / to_end_);
}

}  // namespace tmgsyn
