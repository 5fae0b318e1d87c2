// Only arithmetic that IEEE 754 defines exactly is used here, and no expression holds two draws
// whose order the language leaves open.
#include "scenario/random_scenario.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "scenario/random.hpp"

namespace tmgsyn {
namespace {

class Draw : public Random {
public:
    using Random::Random;

    bool chance(double probability) { return uniform() < probability; }
    int between(int low, int high) { return low + static_cast<int>(uniform() * (high - low + 1)); }
    double one_of(std::initializer_list<double> values) {
        return values.begin()[bits() % values.size()];
    }

    // From 2^low to 2^high, each octave as likely as any other.
    double octaves(int low, int high) {
        const int exponent = between(low, high - 1);
        return std::ldexp(uniform(1, 2), exponent);
    }

    double time_constant() {
        if (chance(0.1)) return one_of({1e-9, 1e9});
        return chance(0.3) ? octaves(-30, 30) : octaves(-3, 11);
    }

    double fraction() {
        if (chance(0.15)) return one_of({0, 1});
        if (chance(0.15)) return chance(0.5) ? octaves(-40, -4) : 1 - octaves(-53, -4);
        return uniform();
    }
};

Parameters parameters(Draw& draw, const Scenario& scenario) {
    const Cell& cell = scenario.cell;
    // i = g (v - e) keeps its digits only while e is some mV away from v.
    const double side = draw.one_of({-1, 1});
    const double reach = draw.uniform(10, 100);
    Parameters p{
        (side > 0 ? std::max(cell.v_init, cell.e_pas) : std::min(cell.v_init, cell.e_pas)) +
            side * reach,
        draw.time_constant(),
        draw.time_constant(),
        draw.time_constant(),
        draw.fraction(),
        draw.fraction()};
    if (scenario.run.method == Method::continuous) {
        // Of a faster or a vanishing g, the samples would show only CVODE's own error.
        p.tau_1 = std::max(p.tau_1, scenario.run.stepping.dt / 16);
        p.U = std::max(p.U, 0x1p-40);
    }
    if (draw.chance(0.3)) p.tau_facil = 0;
    if (draw.chance(0.4)) p.u0 = 0;
    if (draw.chance(0.08)) p.tau_rec = 0;
    if (draw.chance(0.15)) {
        const double distance =
            draw.chance(0.5) ? draw.one_of({0, 0.0099, 0.01, 0.0101}) : draw.octaves(-52, -3);
        p.tau_rec = p.tau_1 / (1 + draw.one_of({-1, 1}) * distance);
    }
    return p;
}

void add_net_parameters(Draw& draw, const Run& run, Parameters& p) {
    const double kind = draw.uniform();
    if (kind < 0.75) p.tau_decay = draw.time_constant();
    if (kind < 0.35) p.tau_1 = 0;
    const bool continuous = run.method == Method::continuous;
    if (continuous && p.tau_decay > 0) p.tau_decay = std::max(p.tau_decay, run.stepping.dt / 16);
    if (p.tau_decay > 0 && draw.chance(0.3)) return;
    if (continuous) {
        // CVODE's error is relative to each exponential, so the two must not nearly cancel.
        p.tau_rise = std::min(decay_time(p), 16 * run.stepping.dt) * draw.octaves(-8, -1);
        return;
    }
    const double ratio = draw.chance(0.2) ? 1 - draw.octaves(-13, -1) : draw.octaves(-12, -1);
    p.tau_rise = ratio * decay_time(p);
    if (draw.chance(0.05)) p.tau_rise *= draw.octaves(-40, 0);
}

std::vector<double> spikes(Draw& draw, const Run& run) {
    const double dt = run.stepping.dt;
    std::vector<double> times;
    for (int left = draw.chance(0.1) ? draw.between(0, 60) : draw.between(0, 8); left > 0; --left) {
        double t = draw.uniform(0, run.tstop);
        const double kind = draw.uniform();
        if (kind < 0.05) {
            t = draw.one_of({0, run.tstop});
        } else if (kind < 0.3) {
            t = std::floor(2 * t / dt) * dt / 2;  // on a step or a half step
        } else if (kind < 0.5 && !times.empty()) {
            t = times.back() + (draw.chance(0.3) ? 0 : dt * draw.octaves(-12, 4));
        }
        times.push_back(std::min(t, run.tstop));
    }
    return times;
}

// µS. Only weight over capacitance acts on v. It is held where the whole conductance moves v by
// a few percent in a step at most, and where negative weights cannot make v run away: beyond
// that, NEURON's v depends on the last bit of g (docs/accuracy.md).
double weight(Draw& draw, const Scenario& scenario, const Parameters& p, int streams) {
    const double charge = scenario.cell.capacitance() / streams;
    const double dt = scenario.run.stepping.dt;
    if (draw.chance(0.05)) return 0;
    if (draw.chance(0.2))
        return -charge / std::clamp(8 * decay_time(p), 8 * dt, 8 * scenario.run.tstop) *
               draw.octaves(-10, -1);
    return charge / dt * (draw.chance(0.1) ? draw.octaves(-60, -12) : draw.octaves(-12, -5));
}

Scenario drawn_scenario(std::string name, Draw draw, bool net) {
    Scenario scenario;
    scenario.name = std::move(name);
    Run& run = scenario.run;
    run.method = draw.chance(0.1) ? Method::continuous : Method::fixed;
    run.stepping.dt =
        draw.chance(0.6) ? draw.one_of({0.001, 0.025, 0.1, 0.125, 1}) : draw.octaves(-10, 0);
    run.stepping.secondorder = draw.chance(0.25) ? draw.between(1, 2) : 0;
    run.tstop = run.stepping.dt * draw.octaves(2, run.method == Method::fixed ? 13 : 10);
    if (draw.chance(0.5)) {
        Cell& cell = scenario.cell;
        cell.diam = draw.octaves(-1, 6);
        cell.L = std::max(20.0, cell.diam) * draw.octaves(0, 5);
        cell.cm = draw.octaves(-1, 2);
        cell.g_pas = draw.chance(0.1) ? 0 : draw.octaves(-17, -12);
        cell.e_pas = draw.uniform(-90, -50);
        cell.v_init = draw.uniform(-90, -50);
    }
    const int synapses = draw.chance(0.05) ? draw.between(4, 24) : draw.between(1, 3);
    for (int k = 0; k < synapses; ++k) {
        SynapseInput synapse{parameters(draw, scenario), {}};
        if (net && (k == 0 || draw.chance(0.8))) add_net_parameters(draw, run, synapse.parameters);
        const int streams = draw.between(1, 3);
        for (int n = 0; n < streams; ++n) {
            synapse.streams.push_back(
                {weight(draw, scenario, synapse.parameters, streams * synapses),
                 spikes(draw, run)});
        }
        scenario.synapses.push_back(std::move(synapse));
    }
    scenario.tolerance = default_tolerance(run.method);
    resolve(scenario, run.tstop);
    return scenario;
}

}  // namespace

Scenario random_scenario(std::uint64_t seed, std::uint64_t index) {
    return drawn_scenario(fmt::format("random-{}-{}", seed, index),
                          Draw(Random(seed).bits() + index), false);
}

Scenario random_net_scenario(std::uint64_t seed, std::uint64_t index) {
    return drawn_scenario(fmt::format("random-net-{}-{}", seed, index),
                          Draw(~Random(seed).bits() + index), true);
}

}  // namespace tmgsyn
