// The faults that act on delivery and on g, i and v.
#include <cmath>
#include <limits>

#include <tmgsyn/continuous.hpp>

#include "harness/faults.hpp"
#include "model/decay.hpp"

namespace tmgsyn {
namespace {

using enum Fault;
using Accept = std::function<bool(const Sample&)>;

struct Channel {
    Parameters p;
    double closing = 0;
    double g = 0;
    double unscaled = 0;  // g as it would be if every release were 1
};

double closing_of(const SynapseInput& synapse, double tau, double dt, Fault fault) {
    if (fault == forward_euler) return dt / tau;
    if (fault == backward_euler) return dt / (tau + dt);
    const double right = closing_per_step(dt, tau);
    return fault == decay_per_stream ? 1 - std::pow(1 - right, synapse.streams.size()) : right;
}

bool due(double t, double clock, double previous_clock, double dt, Fault fault) {
    switch (fault) {
        case step_late:
            return t <= previous_clock + dt / 2;
        case no_half_step:
            return t <= clock;
        case step_early:
        case continuous_g:
            return t <= clock + dt;
        case open_boundary:
            return t < clock + dt / 2;
        default:
            return t <= clock + dt / 2;
    }
}

void apply(const Jump& jump, double scale, double clock, double dt, Fault fault, Channel& channel) {
    const double weight = scale * jump.weight;
    double amount = weight * jump.release.x * jump.release.u;
    if (fault == state_adjust) amount *= decay(dt / 2 / channel.p.tau_1);
    if (fault == continuous_g) amount *= std::exp((jump.t - clock) / channel.p.tau_1);
    channel.unscaled += weight;
    channel.g = fault == g_scaled_by_release ? (channel.g + weight) * jump.release.amount()
                : fault == g_times_release   ? channel.unscaled * jump.release.amount()
                                             : channel.g + amount;
}

bool run_fixed(const Scenario& scenario, Fault fault, double scale, const Accept& accept) {
    const double dt = scenario.run.stepping.dt;
    std::vector<Channel> channels;
    for (const SynapseInput& synapse : scenario.synapses) {
        const Parameters p = faulty_parameters(synapse.parameters, fault);
        channels.push_back({p, closing_of(synapse, p.tau_1, dt, fault)});
    }
    Membrane membrane(scenario.cell,
                      {dt, fault == first_order_only ? 0 : scenario.run.stepping.secondorder});
    const std::vector<Jump> jumps = faulty_jumps(scenario, fault);
    auto next = jumps.begin();
    Sample sample{.v = scenario.cell.v_init};
    double previous_clock = -dt;
    for (std::size_t step = 1, samples = scenario.run.samples(); accept(sample); ++step) {
        if (step == samples) return true;
        for (; next != jumps.end() && due(next->t, sample.t, previous_clock, dt, fault); ++next) {
            apply(*next, scale, sample.t, dt, fault, channels[next->synapse]);
        }
        previous_clock = sample.t;
        sample = {.t = fault == exact_clock ? static_cast<double>(step) * dt
                                            : sample.t + dt / 2 + dt / 2};
        for (Channel& channel : channels) {
            sample.i += membrane.conduct(channel.g, channel.p.e);
            const double before = channel.g;
            channel.g -= channel.closing * channel.g;
            channel.unscaled -= channel.closing * channel.unscaled;
            sample.g += fault == g_before_decay ? before : channel.g;
        }
        sample.v = membrane.step();
        if (fault == i_without_lag) {
            sample.i = 0;
            for (const Channel& channel : channels)
                sample.i += channel.g * (sample.v - channel.p.e);
        }
    }
    return false;
}

// The right solver, fed the faulty jumps: each gets a stream of its own that releases all it has.
bool run_continuous(const Scenario& scenario, Fault fault, double scale, const Accept& accept) {
    std::vector<Synapse> synapses;
    for (const SynapseInput& synapse : scenario.synapses) {
        const double tau_1 = std::min(faulty_parameters(synapse.parameters, fault).tau_1,
                                      std::numeric_limits<double>::max());
        synapses.emplace_back(Parameters{.e = synapse.parameters.e, .tau_1 = tau_1, .U = 1});
    }
    const std::vector<Jump> jumps = faulty_jumps(scenario, fault);
    std::vector<std::size_t> streams;
    for (const Jump& jump : jumps) {
        const double amount = scale * jump.weight * jump.release.amount();
        if (!std::isfinite(amount)) return false;
        streams.push_back(synapses[jump.synapse].add_stream(amount));
    }
    Continuous cell(std::move(synapses), scenario.cell);
    std::size_t next = 0;
    for (std::size_t step = 0, samples = scenario.run.samples(); step < samples; ++step) {
        const double now = static_cast<double>(step) * scenario.run.stepping.dt;
        for (; next < jumps.size() && jumps[next].t <= now; ++next) {
            cell.receive(jumps[next].synapse, streams[next], jumps[next].t);
        }
        if (!accept(cell.advance(now))) return false;
    }
    return true;
}

}  // namespace

bool run_faulty(const Scenario& scenario, Fault fault, double scale, const Accept& accept) {
    return (scenario.run.method == Method::fixed ? run_fixed : run_continuous)(scenario, fault,
                                                                               scale, accept);
}

}  // namespace tmgsyn
