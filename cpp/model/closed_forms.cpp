#include <tmgsyn/closed_forms.hpp>

#include "decay.hpp"
#include "require.hpp"

namespace tmgsyn {
namespace {

// The share of a release that is in y an interval later.
double active(const Parameters& p, double interval) {
    return p.tau_1 == 0 ? 0 : decay(interval / p.tau_1);
}

// The share that is in z.
double spent(const Parameters& p, double interval) {
    if (p.tau_rec == 0) return 0;
    if (p.tau_1 == 0) return decay(interval / p.tau_rec);
    return transfer(interval / p.tau_1, interval / p.tau_rec);
}

// The share that a decay with tau removes in an interval; all of it at tau = 0.
double lost(double interval, double tau) { return tau == 0 ? 1 : -std::expm1(-interval / tau); }

}  // namespace

double paired_pulse_ratio(const Parameters& p, double interval) {
    validated(p);
    require::non_negative("interval", interval);
    const double x = 1 - p.U * (active(p, interval) + spent(p, interval));
    return x * (1 + (1 - p.U) * (1 - lost(interval, p.tau_facil)));
}

double steady_state_release(const Parameters& p, double interval) {
    validated(p);
    require::positive("interval", interval);
    const double u = p.U / (p.U + (1 - p.U) * lost(interval, p.tau_facil));
    // Just before a spike, y + z is this many releases.
    const double away = (active(p, interval) + spent(p, interval) / lost(interval, p.tau_rec)) /
                        lost(interval, p.tau_1);
    return u / (1 + u * away);
}

}  // namespace tmgsyn
