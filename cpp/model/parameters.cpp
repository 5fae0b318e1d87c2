#include <tmgsyn/parameters.hpp>

#include "require.hpp"

namespace tmgsyn {

Parameters preset(std::string_view name) {
    if (name == "depressing") return depressing;
    if (name == "facilitating") return facilitating;
    throw BadInput("preset must be depressing or facilitating, got '" + std::string(name) + "'");
}

Parameters validated(const Parameters& p) {
    require::finite("e", p.e);
    require::positive("tau_1", p.tau_1);
    require::non_negative("tau_rec", p.tau_rec);
    require::non_negative("tau_facil", p.tau_facil);
    require::fraction("U", p.U);
    require::fraction("u0", p.u0);
    return p;
}

bool near_singular(const Parameters& p) {
    return p.tau_rec > 0 && std::abs(p.tau_1 / p.tau_rec - 1) < 0.01;
}

}  // namespace tmgsyn
