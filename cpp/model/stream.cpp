#include <tmgsyn/stream.hpp>

#include "decay.hpp"

namespace tmgsyn {

// The order of operations is that of the mod files. Regrouping them changes the last bit.
Release spike(Stream& stream, const Parameters& p, double t) noexcept {
    auto [y, z, u, tsyn] = stream;
    const double d = t - tsyn;

    const bool two_states = p.tau_1 == 0;
    const double y_left = two_states ? 0 : decay(d / p.tau_1);
    if (p.tau_rec == 0) {
        z = 0;
    } else if (two_states) {
        z = z * decay(d / p.tau_rec);
    } else {
        const double z_left = decay(d / p.tau_rec);
        z = z * z_left + (near_singular(p) ? y * transfer(d / p.tau_1, d / p.tau_rec)
                                           : y * (y_left - z_left) / (p.tau_1 / p.tau_rec - 1));
    }
    y = y * y_left;
    const double x = 1 - y - z;

    if (p.tau_facil > 0) {
        u = u * decay(d / p.tau_facil);
        u = u + p.U * (1 - u);
    } else {
        u = p.U;
    }

    (two_states ? z : y) += x * u;
    stream = {.y = y, .z = z, .u = u, .tsyn = t};
    return {.x = x, .u = u, .y = y, .z = z};
}

}  // namespace tmgsyn
