// An outside port with a fault to order:  faulty_port FAULT SCENARIO.json TRACES.csv
// It shares no code with the faulty models that the diagnosis runs.
#include <algorithm>
#include <cmath>
#include <fstream>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace {

using nlohmann::json;

std::string_view fault;

struct Jump {
    double t;
    double weight;
    double release;
    std::size_t stream;
};

struct Synapse {
    double e, tau_1, tau_rec, tau_facil, U, u0;
    std::size_t streams;
    std::vector<Jump> jumps;
    std::size_t next = 0;
    double g = 0;
};

struct State {
    double y, z, u, last;
    double x = 1;  // of the two-state model
};

double flow(const Synapse& s, double d) {
    const double a = d / s.tau_1, b = d / s.tau_rec;
    if (fault == "textbook-formula")
        return (std::exp(-a) - std::exp(-b)) / (s.tau_1 / s.tau_rec - 1);
    if (fault == "absolute-denominator" && s.tau_rec > 0 && s.tau_1 > 1.01 * s.tau_rec) {
        return (std::exp(-b) - std::exp(-a)) / std::abs(s.tau_1 / s.tau_rec - 1);
    }
    if (s.tau_rec == 0) return 0;
    if (a == b || (fault == "limit-used-too-widely" && std::abs(b / a - 1) < 0.02))
        return a * std::exp(-a);
    return a * std::exp(-std::min(a, b)) * -std::expm1(-std::abs(a - b)) / std::abs(a - b);
}

double release(const Synapse& s, State& state, double t) {
    auto& [y, z, u, last, x] = state;
    const double d = t - last, stored_u = u;
    const double recovered = s.tau_rec > 0 ? std::exp(-d / s.tau_rec) : 0;
    z = z * recovered + y * flow(s, d);
    y *= std::exp(-d / s.tau_1);
    x = fault == "two-state" ? 1 + (x - 1) * recovered : 1 - y - z;
    if (fault != "u0-not-decayed" || last > 0 || y > 0)
        u *= s.tau_facil > 0 ? std::exp(-d / s.tau_facil) : 0;
    if (s.tau_facil == 0) u = 0;
    const double early_u = s.tau_facil > 0 ? u : s.U;
    u += s.U * (1 - (fault == "stale-jump" && s.tau_facil > 0 ? stored_u : u));
    if (fault == "u-capped") u = std::min(u, 1 - 1e-9);
    const double amount = x * (fault == "u-after-release" ? early_u : u);
    y += amount;
    x -= amount;
    last = t;
    return fault == "release-off-by-1e-10" ? amount * (1 + 1e-10) : amount;
}

Synapse read_synapse(const json& j, double dt) {
    Synapse s{j["e"], j["tau_1"], j["tau_rec"],        j["tau_facil"],
              j["U"], j["u0"],    j["streams"].size(), {}};
    if (fault == "tau_1-ignored") s.tau_1 = 3;
    if (fault == "u0-ignored") s.u0 = 0;
    if (fault == "tau_facil-capped") s.tau_facil = std::min(s.tau_facil, 1e5);
    if (fault == "seconds") {
        for (double* tau : {&s.tau_1, &s.tau_rec, &s.tau_facil}) *tau *= 1000;
    }
    for (std::size_t k = 0; k < s.streams; ++k) {
        const double weight = j["streams"][k]["weight"];
        for (const double t : j["streams"][k]["arrivals"]) {
            const bool repeat =
                !s.jumps.empty() && s.jumps.back().stream == k && s.jumps.back().t == t;
            if ((fault == "repeats-dropped" && repeat) || (fault == "spike-at-zero-lost" && t == 0))
                continue;
            if (fault == "unsorted-dropped" && !s.jumps.empty() && t < s.jumps.back().t) continue;
            s.jumps.push_back({t, fault == "weight-unsigned" ? std::abs(weight) : weight, 0, k});
        }
    }
    std::ranges::stable_sort(s.jumps, {}, &Jump::t);
    std::vector<State> states(s.streams, {0, 0, s.u0, 0});
    for (State& state : states) {
        if (fault == "spike-at-zero-assumed") release(s, state, 0);
    }
    for (Jump& jump : s.jumps) {
        const double t = fault == "times-rounded" ? std::round(jump.t / dt) * dt : jump.t;
        jump.release = release(s, states[fault == "shared-state" ? 0 : jump.stream], t);
    }
    return s;
}

void print(fmt::memory_buffer& text, double value, char end) {
    if (fault == "six-digits") {
        fmt::format_to(fmt::appender(text), "{:g}{}", value, end);
    } else {
        fmt::format_to(fmt::appender(text), "{}{}",
                       fault == "float" ? static_cast<float>(value) : value, end);
    }
}

void run_fixed(const json& scenario, std::vector<Synapse>& synapses, fmt::memory_buffer& text) {
    const json& cell = scenario["cell"];
    const double dt = scenario["run"]["dt"], tstop = scenario["run"]["tstop"],
                 e_pas = cell["e_pas"];
    const double area = std::acos(-1.0) * cell["L"].get<double>() * cell["diam"].get<double>();
    const double capacitance = 1e-5 * area * cell["cm"].get<double>(),
                 leak = 1e-2 * area * cell["g_pas"].get<double>();
    const double order = scenario["run"]["secondorder"] == 0 || fault == "first-order" ? 1 : 2;
    const double g_unit = fault == "nS" ? 1000 : 1, i_sign = fault == "i-sign" ? -1 : 1;
    const bool late = fault == "step-late", open = fault == "open-boundary",
               whole = fault == "whole-g";
    const bool euler = fault == "forward-euler", per_stream = fault == "decay-per-stream";
    const long steps = std::lround(tstop / dt) - (fault == "last-sample-lost" ? 1 : 0);
    double t = 0, before = -dt, g = 0, i = 0, v = cell["v_init"];
    fmt::format_to(fmt::appender(text), "t,g,i,v\n");
    for (long n = 1; n <= steps + 1; ++n) {
        for (const double value : {t, g * g_unit, i * i_sign}) print(text, value, ',');
        print(text, v, '\n');
        const double limit = (late ? before : t) + dt / 2;
        double slope = leak;
        g = i = 0;
        for (Synapse& s : synapses) {
            for (; s.next < s.jumps.size() &&
                   (open ? s.jumps[s.next].t < limit : s.jumps[s.next].t <= limit);
                 ++s.next) {
                const Jump& jump = s.jumps[s.next];
                s.g = whole ? (s.g + jump.weight) * jump.release : s.g + jump.weight * jump.release;
            }
            slope += s.g;
            i += s.g * (v - s.e);
            for (std::size_t k = per_stream ? s.streams : 1; k > 0; --k)
                s.g *= euler ? 1 - dt / s.tau_1 : std::exp(-dt / s.tau_1);
            g += s.g;
        }
        v -= order * (i + leak * (v - e_pas)) / (order * capacitance / dt + slope);
        if (fault == "i-without-lag") {
            i = 0;
            for (const Synapse& s : synapses) i += s.g * (v - s.e);
        }
        before = t;
        t = fault == "n-dt" ? static_cast<double>(n) * dt : t + dt / 2 + dt / 2;
    }
}

void run_continuous(const json& run, const std::vector<Synapse>& synapses,
                    fmt::memory_buffer& text) {
    const double dt = run["dt"], tstop = run["tstop"];
    fmt::format_to(fmt::appender(text), "t,g\n");
    for (long n = 0; n <= std::lround(tstop / dt); ++n) {
        const double t = static_cast<double>(n) * dt;
        double g = 0;
        for (const Synapse& s : synapses) {
            for (const Jump& jump : s.jumps) {
                if (jump.t <= t) g += jump.weight * jump.release * std::exp((jump.t - t) / s.tau_1);
            }
        }
        print(text, t, ',');
        print(text, g, '\n');
    }
}

}  // namespace

int main(int argc, char** argv) try {
    if (argc != 4) return 2;
    fault = argv[1];
    const json scenario = json::parse(std::ifstream(argv[2]));
    std::vector<Synapse> synapses;
    for (const json& j : scenario["synapses"])
        synapses.push_back(read_synapse(j, scenario["run"]["dt"]));
    fmt::memory_buffer text;
    if (scenario["run"]["method"] == "fixed") {
        run_fixed(scenario, synapses, text);
    } else {
        run_continuous(scenario["run"], synapses, text);
    }
    std::ofstream(argv[3]) << std::string_view(text.data(), text.size());
    return 0;
} catch (const std::exception&) {
    return 1;
}
