#pragma once

#include <array>

#include <tmgsyn/parameters.hpp>

namespace tmgsyn {

// One passive cylindrical compartment, with NEURON's names. All values are finite.
struct Cell {
    double L = 20;        // µm, > 0
    double diam = 20;     // µm, > 0
    double cm = 1;        // µF/cm², > 0
    double g_pas = 1e-4;  // S/cm², >= 0
    double e_pas = -65;   // mV
    double v_init = -65;  // mV

    [[nodiscard]] double area() const;         // µm²
    [[nodiscard]] double capacitance() const;  // nF
    [[nodiscard]] double leak() const;         // µS

    bool operator==(const Cell&) const = default;
};

// Returns its argument, or throws BadInput naming the first value out of range.
Cell validated(const Cell& cell);

inline constexpr std::array<Field<Cell>, 6> cell_fields{{
    {"L", &Cell::L},
    {"diam", &Cell::diam},
    {"cm", &Cell::cm},
    {"g_pas", &Cell::g_pas},
    {"e_pas", &Cell::e_pas},
    {"v_init", &Cell::v_init},
}};

// The cell at one time. g and i are sums over its synapses.
struct Sample {
    double t = 0;  // ms
    double g = 0;  // µS
    double i = 0;  // nA, outward positive
    double v = 0;  // mV
};

}  // namespace tmgsyn
