#include <tmgsyn/membrane.hpp>

#include <numbers>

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

Membrane::Membrane(const Cell& cell, const Stepping& stepping)
    : cell_(validated(cell)),
      stepping_(validated(stepping)),
      density_(1e2 / cell.area()),
      to_end_(1e2 * axial_conductance(cell) / 1e2),  // NEURON gives an end 100 µm² as its area
      to_middle_(1e2 * axial_conductance(cell) / cell.area()),
      v_(cell.v_init),
      v_start_(v_),
      v_end_(v_) {
    start_step();
}

void Membrane::start_step() noexcept {
    rhs_ = -(cell_.g_pas * (v_ - cell_.e_pas));
    diagonal_ = slope(cell_.g_pas, v_, cell_.e_pas);
}

double Membrane::conduct(double g, double e) noexcept {
    const double i = g * (v_ - e);
    rhs_ -= i * density_;
    diagonal_ += slope(g, v_, e) * density_;
    return i;
}

// NEURON solves for three nodes: the compartment and the section's two ends, which have no
// membrane. They cancel out of the equation for v, but not out of its rounding.
double Membrane::step() noexcept {
    const double order = stepping_.secondorder == 0 ? 1 : 2;
    const double drop_start = v_start_ - v_;
    const double drop_end = v_ - v_end_;
    double rhs_start = -(to_end_ * drop_start);
    const double rhs_end = to_end_ * drop_end;
    double rhs = rhs_ + to_middle_ * drop_start - to_middle_ * drop_end;
    double diagonal =
        diagonal_ + 0.001 * (order / stepping_.dt) * cell_.cm + to_middle_ + to_middle_;

    const double from_end = to_middle_ / to_end_;
    diagonal -= from_end * to_end_;
    rhs += from_end * rhs_end;
    const double from_middle = to_end_ / diagonal;
    rhs_start += from_middle * rhs;

    const double change_start = rhs_start / (to_end_ - from_middle * to_middle_);
    const double change = (rhs + to_middle_ * change_start) / diagonal;
    v_start_ += order * change_start;
    v_ += order * change;
    v_end_ += order * ((rhs_end + to_end_ * change) / to_end_);
    start_step();
    return v_;
}

}  // namespace tmgsyn
