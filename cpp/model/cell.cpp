#include <tmgsyn/cell.hpp>

#include <numbers>

#include "require.hpp"

namespace tmgsyn {

double Cell::area() const { return std::numbers::pi * diam * L; }
double Cell::capacitance() const { return 1e-5 * cm * area(); }
double Cell::leak() const { return 1e-2 * g_pas * area(); }

Cell validated(const Cell& cell) {
    require::positive("L", cell.L);
    require::positive("diam", cell.diam);
    require::positive("cm", cell.cm);
    require::non_negative("g_pas", cell.g_pas);
    require::finite("e_pas", cell.e_pas);
    require::finite("v_init", cell.v_init);
    require::positive("the capacitance from L, diam and cm", cell.capacitance());
    return cell;
}

}  // namespace tmgsyn
