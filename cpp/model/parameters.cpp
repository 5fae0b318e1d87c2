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
    if (require::non_negative("tau_decay", p.tau_decay) > 0) {
        require::non_negative("tau_1", p.tau_1);
    } else if (p.tau_1 == 0) {
        throw BadInput("tau_1 must be finite and above 0, got 0; two states need a tau_decay");
    } else {
        require::positive("tau_1", p.tau_1);
    }
    require::non_negative("tau_rec", p.tau_rec);
    require::non_negative("tau_facil", p.tau_facil);
    require::fraction("U", p.U);
    require::fraction("u0", p.u0);
    if (require::non_negative("tau_rise", p.tau_rise) >= 0.9999 * decay_time(p)) {
        require::fail(
            "tau_rise",
            "be below 0.9999 of the decay time of " + require::text(decay_time(p)) + " ms",
            p.tau_rise);
    }
    return p;
}

bool near_singular(const Parameters& p) {
    return p.tau_rec > 0 && std::abs(p.tau_1 / p.tau_rec - 1) < 0.01;
}

double waveform_peak(const Parameters& p) {
    const double ratio = p.tau_rise / decay_time(p);
    return (1 - ratio) * std::pow(ratio, ratio / (1 - ratio));
}

}  // namespace tmgsyn
