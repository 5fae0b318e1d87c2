// The faults that act on spikes and on the state of a stream.
#include <algorithm>
#include <cmath>
#include <limits>

#include "harness/diagnosis/faults.hpp"
#include "model/decay.hpp"

namespace tmgsyn {
namespace {

using enum Fault;

constexpr double nan = std::numeric_limits<double>::quiet_NaN();

// z after an interval d.
double spent(const Stream& s, const Parameters& p, double d, Fault fault) {
    if (fault == original_formula) {
        fault = p.tau_rec == 0         ? nan_at_zero_interval
                : p.tau_1 == p.tau_rec ? nan_at_equal_taus
                                       : digits_lost;
    }
    if (p.tau_rec == 0) {
        return fault == nan_at_zero_tau_rec || (fault == nan_at_zero_interval && d == 0) ? nan
                                                                                         : 0 * s.z;
    }
    const double z = s.z * decay(d / p.tau_rec);
    const double difference = decay(d / p.tau_1) - decay(d / p.tau_rec);
    const bool equal = p.tau_1 == p.tau_rec;
    const double flow = (near_singular(p) && fault != (equal ? nan_at_equal_taus : digits_lost))
                            ? s.y * transfer(d / p.tau_1, d / p.tau_rec)
                            : s.y * difference / (p.tau_1 / p.tau_rec - 1);
    if (fault == no_transfer) return z;
    if (fault == transfer_unsigned && p.tau_1 > p.tau_rec) return z - flow;
    if (fault == transfer_swapped) return z + flow * p.tau_1 / p.tau_rec;
    return z + flow;
}

// u after an interval d, before its jump.
double facilitation(const Stream& s, const Parameters& p, double d, bool first, Fault fault) {
    if (fault == u0_not_decayed && first) return s.u;
    const double rest = fault == u_rests_at_u0 ? p.u0 : fault == u_rests_at_U ? p.U : 0;
    return rest + (s.u - rest) * decay(d / p.tau_facil);
}

Release faulty_spike(Stream& s, const Parameters& p, double t, bool first, Fault fault) {
    const double d = t - s.tsyn;
    double y = s.y * decay(d / p.tau_1);
    double z = spent(s, p, d, fault);
    if (fault == two_states) {
        y = 0;
        z = p.tau_rec > 0 ? (s.y + s.z) * decay(d / p.tau_rec) : 0;
    }
    const double u_before = p.tau_facil > 0 ? facilitation(s, p, d, first, fault) : p.U;
    const double u =
        p.tau_facil > 0 ? u_before + p.U * (1 - (fault == stale_u ? s.u : u_before)) : p.U;
    const double x_stale = 1 - s.y - s.z;
    Release release{.x = fault == stale_x ? x_stale : 1 - y - z,
                    .u = fault == u_after_release ? u_before : u};
    y += release.amount();
    if (fault == stale_release)
        release = {.x = x_stale, .u = p.tau_facil > 0 ? s.u + p.U * (1 - s.u) : p.U};
    s = {y, z, u, t};
    if (fault == float_state)
        s = {static_cast<float>(y), static_cast<float>(z), static_cast<float>(u), t};
    return release;
}

// Drops the spikes that a port which joins the streams of a synapse without sorting would.
Scenario without_unsorted(Scenario scenario) {
    for (SynapseInput& synapse : scenario.synapses) {
        double latest = 0;
        for (Train& train : synapse.streams) {
            std::erase_if(train.arrivals, [&](double t) { return t < latest; });
            if (!train.arrivals.empty()) latest = train.arrivals.back();
        }
    }
    return scenario;
}

}  // namespace

Parameters faulty_parameters(Parameters p, const Hypothesis& port) {
    const Fault fault = port.fault;
    if (port.parameter != nullptr) p.*port.parameter *= port.factor;
    if (fault == default_tau_1) p.tau_1 = Parameters{}.tau_1;
    if (fault == u0_ignored) p.u0 = 0;
    if (fault == taus_in_seconds)
        p = {p.e, 1e3 * p.tau_1, 1e3 * p.tau_rec, 1e3 * p.tau_facil, p.U, p.u0};
    return p;
}

std::vector<Event> faulty_events(const Scenario& scenario, const Hypothesis& port) {
    const Fault fault = port.fault;
    struct Input {
        Stream state;
        double previous = -1;  // when the last spike arrived, and the clock then
        double previous_clock = -1;
    };
    std::vector<Parameters> parameters;
    std::vector<std::vector<Input>> inputs;
    for (const SynapseInput& synapse : scenario.synapses) {
        const Parameters& p = parameters.emplace_back(
            faulty_parameters(synapse.parameters,
                              fault == default_tau_1_in_state ? Hypothesis{default_tau_1} : port));
        Stream start{.u = p.u0};
        if (fault == spike_at_zero) spike(start, p, 0);
        inputs.emplace_back(synapse.streams.size(), Input{start});
    }

    const double dt = scenario.run.stepping.dt;
    double clock = 0;
    std::vector<Event> events;
    for (const auto& [t, synapse, stream] : fault == unsorted_dropped
                                                ? delivery_order(without_unsorted(scenario))
                                                : delivery_order(scenario)) {
        while (t > clock + dt / 2) clock = clock + dt / 2 + dt / 2;
        Input& input = inputs[synapse][fault == shared_state ? 0 : stream];
        if (fault == merged_in_step && clock == input.previous_clock) continue;
        if (fault == repeats_dropped && t == input.previous) continue;
        const double seen = fault == times_rounded      ? std::round(t / dt) * dt
                            : fault == times_from_clock ? clock
                                                        : t;
        events.push_back(
            {{t, synapse, stream},
             faulty_spike(input.state, parameters[synapse], seen, input.previous < 0, fault)});
        input.previous = t;
        input.previous_clock = clock;
    }
    return events;
}

}  // namespace tmgsyn
