// A port that shares no code with tmgsyn:  my_port SCENARIO.json TRACES.csv
// It gives g and nothing else, which is enough to be checked.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <iomanip>
#include <vector>

#include <nlohmann/json.hpp>

namespace {

using nlohmann::json;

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

std::vector<Jump> jumps_of(const json& synapse) {
    const double tau_1 = synapse["tau_1"], tau_rec = synapse["tau_rec"];
    const double tau_facil = synapse["tau_facil"], U = synapse["U"];
    std::vector<Jump> jumps;
    for (const json& stream : synapse["streams"]) {
        double y = 0, z = 0, u = synapse["u0"], last = 0;
        for (const double t : stream["arrivals"]) {
            const double d = t - last;
            z = tau_rec > 0 ? z * std::exp(-d / tau_rec) + into_z(y, d, tau_1, tau_rec) : 0;
            y *= std::exp(-d / tau_1);
            u = tau_facil > 0 ? u * std::exp(-d / tau_facil) : 0;
            u += U * (1 - u);
            const double x = 1 - y - z;
            jumps.push_back({t, stream["weight"].get<double>() * x * u});
            y += x * u;
            last = t;
        }
    }
    std::stable_sort(jumps.begin(), jumps.end(), [](Jump a, Jump b) { return a.t < b.t; });
    return jumps;
}

void simulate(const json& scenario, std::ostream& out) {
    const double dt = scenario["run"]["dt"], tstop = scenario["run"]["tstop"];
    const bool fixed = scenario["run"]["method"] == "fixed";
    std::vector<double> t(static_cast<std::size_t>(std::lround(tstop / dt)) + 1), g(t.size());
    for (std::size_t n = 1; n < t.size(); ++n) {
        t[n] = fixed ? t[n - 1] + dt / 2 + dt / 2 : static_cast<double>(n) * dt;  // NEURON's clock
    }
    for (const json& synapse : scenario["synapses"]) {
        const double tau_1 = synapse["tau_1"], closing = 1 - std::exp(dt * (-1 / tau_1));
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
    out << std::setprecision(17) << "t,g\n";
    for (std::size_t n = 0; n < t.size(); ++n) out << t[n] << ',' << g[n] << '\n';
}

}  // namespace

int main(int argc, char** argv) try {
    if (argc != 3) throw std::invalid_argument("usage: my_port SCENARIO.json TRACES.csv");
    std::ofstream out(argv[2]);
    simulate(json::parse(std::ifstream(argv[1])), out);
    return out.flush() ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
