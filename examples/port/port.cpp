// A port of NEURON's own steps. It gives g and nothing else, which is enough to be checked.
#include <algorithm>
#include <cmath>
#include <vector>

#include <tmgsyn/port.hpp>

namespace {

namespace port = tmgsyn::port;

struct Jump {
    double t;
    double size;
};

// What y adds to z in d ms. Near tau_1 = tau_rec the textbook form is 0/0, so expm1 takes over.
double into_z(double y, double d, double tau_1, double tau_rec) {
    const double a = d / tau_1, b = d / tau_rec, ratio = tau_1 / tau_rec, gap = std::abs(b - a);
    if (std::abs(ratio - 1) >= 0.01) return y * (std::exp(-a) - std::exp(-b)) / (ratio - 1);
    return y * a * std::exp(-std::min(a, b)) * (gap == 0 ? 1 : -std::expm1(-gap) / gap);
}

std::vector<Jump> jumps_of(const port::Synapse& p) {
    std::vector<Jump> jumps;
    for (const port::Stream& stream : p.streams) {
        double y = 0, z = 0, u = p.u0, last = 0;
        for (const double t : stream.arrivals) {
            const double d = t - last;
            z = p.tau_rec > 0 ? z * std::exp(-d / p.tau_rec) + into_z(y, d, p.tau_1, p.tau_rec) : 0;
            y *= std::exp(-d / p.tau_1);
            u = p.tau_facil > 0 ? u * std::exp(-d / p.tau_facil) : 0;
            u += p.U * (1 - u);
            const double x = 1 - y - z;
            jumps.push_back({t, stream.weight * x * u});
            y += x * u;
            last = t;
        }
    }
    std::stable_sort(jumps.begin(), jumps.end(), [](Jump a, Jump b) { return a.t < b.t; });
    return jumps;
}

void simulate(const port::Scenario& scenario, port::Output& out) {
    const double dt = scenario.dt;
    const bool fixed = !scenario.continuous;
    std::vector<double> t(scenario.samples()), g(t.size());
    for (std::size_t n = 1; n < t.size(); ++n) {
        t[n] = fixed ? t[n - 1] + dt / 2 + dt / 2 : static_cast<double>(n) * dt;  // NEURON's clock
    }
    for (const port::Synapse& synapse : scenario.synapses) {
        const double tau_1 = synapse.tau_1, closing = 1 - std::exp(dt * (-1 / tau_1));
        const std::vector<Jump> jumps = jumps_of(synapse);
        auto next = jumps.begin();
        double own = 0;
        for (std::size_t n = fixed ? 1 : 0; n < t.size(); ++n) {
            if (fixed) {
                // A spike counts as if it came at the start of the nearest step.
                for (; next != jumps.end() && next->t <= t[n - 1] + dt / 2; ++next)
                    own += next->size;
                own -= closing * own;
            } else {
                own *= std::exp(-dt / tau_1);
                for (; next != jumps.end() && next->t <= t[n]; ++next) {
                    own += next->size * std::exp((next->t - t[n]) / tau_1);
                }
            }
            g[n] += own;
        }
    }
    for (std::size_t n = 0; n < t.size(); ++n) out.conductance(t[n], g[n]);
}

}  // namespace

int main(int argc, char** argv) { return port::serve(argc, argv, simulate); }
