// The faults that act on delivery and on g, i and v.
#include <algorithm>
#include <cmath>
#include <utility>

#include "engines/jumps.hpp"
#include "harness/diagnosis/faults.hpp"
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

void apply(const Event& jump, double weight, double clock, double dt, Fault fault,
           Channel& channel) {
    double amount = weight * jump.release.x * jump.release.u;
    if (fault == state_adjust) amount *= decay(dt / 2 / channel.p.tau_1);
    if (fault == continuous_g) amount *= std::exp((jump.arrival.t - clock) / channel.p.tau_1);
    channel.unscaled += weight;
    channel.g = fault == g_scaled_by_release ? (channel.g + weight) * jump.release.amount()
                : fault == g_times_release   ? channel.unscaled * jump.release.amount()
                                             : channel.g + amount;
}

bool run_fixed(const Scenario& scenario, const std::vector<Event>& events, Fault fault,
               const Accept& accept) {
    const double dt = scenario.run.stepping.dt;
    std::vector<Channel> channels;
    for (const SynapseInput& synapse : scenario.synapses) {
        const Parameters& p = synapse.parameters;
        channels.push_back({p, closing_of(synapse, p.tau_1, dt, fault)});
    }
    Membrane membrane(scenario.cell,
                      {dt, fault == first_order_only ? 0 : scenario.run.stepping.secondorder});
    auto next = events.begin();
    Sample sample{.v = scenario.cell.v_init};
    double previous_clock = -dt;
    for (std::size_t step = 1, samples = scenario.run.samples(); accept(sample); ++step) {
        if (step == samples) return true;
        for (; next != events.end() && due(next->arrival.t, sample.t, previous_clock, dt, fault);
             ++next) {
            const Arrival& at = next->arrival;
            apply(*next, scenario.synapses[at.synapse].streams[at.stream].weight, sample.t, dt,
                  fault, channels[at.synapse]);
        }
        previous_clock = sample.t;
        sample = {.t = fault == exact_clock ? static_cast<double>(step) * dt
                                            : sample.t + dt / 2 + dt / 2};
        for (Channel& channel : channels) {
            sample.i += membrane.conduct(channel.g, channel.p.e);
            const double before = channel.g;
            channel.g -= channel.closing * channel.g;
            if (fault == plain_decay) channel.g = before * decay(dt / channel.p.tau_1);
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

// The same faults in continuous time, as the releases that would give their jumps.
void scale_whole_g(const Scenario& scenario, Fault fault, std::vector<Event>& events) {
    std::vector<Channel> channels(scenario.synapses.size());
    std::vector<double> latest(channels.size());
    for (Event& event : events) {
        const auto& [t, synapse, stream] = event.arrival;
        const double weight = scenario.synapses[synapse].streams[stream].weight;
        const double left = decay((t - std::exchange(latest[synapse], t)) /
                                  scenario.synapses[synapse].parameters.tau_1);
        Channel& channel = channels[synapse];
        const double before = channel.g *= left;
        channel.unscaled *= left;
        apply(event, weight, t, 0, fault, channel);
        event.release = {.x = weight == 0 ? 0 : (channel.g - before) / weight, .u = 1};
    }
}

}  // namespace

bool run_faulty(const Scenario& scenario, const Hypothesis& port, const Accept& accept) {
    Scenario taken = scenario;
    for (auto& [parameters, streams] : taken.synapses) {
        parameters = faulty_parameters(parameters, port);
        if (!std::isnormal(parameters.tau_1)) return false;
        for (Train& train : streams) train.weight *= port.parameter == nullptr ? port.factor : 1;
    }
    std::vector<Event> events = faulty_events(scenario, port);
    if (scenario.run.method == Method::fixed) return run_fixed(taken, events, port.fault, accept);
    if (port.fault == g_scaled_by_release || port.fault == g_times_release)
        scale_whole_g(taken, port.fault, events);
    // From a NaN on, all is NaN.
    const auto lost = std::ranges::find_if(
        events, [](const Event& e) { return !std::isfinite(e.release.amount()); });
    const double end = lost == events.end() ? HUGE_VAL : lost->arrival.t;
    return solve_continuous(taken, {events.begin(), lost}, [&](const Sample& sample) {
        return accept(sample.t < end ? sample : Sample{sample.t, NAN, NAN, NAN});
    });
}

}  // namespace tmgsyn
