// The network of Tsodyks, Uziel and Markram (2000) as a simulator of its own, on Conductances.
//
//     python examples/network/export.py | build/bench/network 4000 > spikes.txt
#include <chrono>
#include <cmath>
#include <cstdio>
#include <iostream>
#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <tmgsyn/conductances.hpp>

namespace {

// As export.py writes it, in ms and mV. Synapses are in the order of their sources.
struct Circuit {
    double tau_m = 0, tau_1 = 0, threshold = 0, reset = 0, delay = 0, dt = 0;
    std::vector<double> drive, v_init, refractory;
    std::vector<std::uint32_t> fan_out, targets;
    std::vector<double> strength, U, tau_rec, tau_facil;
};

template <class... Columns>
void read_columns(std::istream& in, Columns&... columns) {
    std::size_t rows = 0;
    for (in >> rows; in && rows > 0; --rows) (in >> ... >> columns.emplace_back());
}

Circuit read_circuit(std::istream& in) {
    Circuit c;
    in >> c.tau_m >> c.tau_1 >> c.threshold >> c.reset >> c.delay >> c.dt;
    read_columns(in, c.drive, c.v_init, c.refractory, c.fan_out);
    read_columns(in, c.targets, c.strength, c.U, c.tau_rec, c.tau_facil);
    const auto synapses = std::reduce(c.fan_out.begin(), c.fan_out.end(), std::size_t{0});
    if (!in || !(c.delay >= c.dt) || synapses != c.targets.size())
        throw std::runtime_error("standard input must be a circuit from export.py");
    return c;
}

// Integrate-and-fire cells, solved exactly for an input that decays with tau_1 within the step.
class Membranes {
public:
    explicit Membranes(const Circuit& c)
        : c_(c), v_(c.v_init), free_from_(v_.size()), fired_(v_.size(), 0) {}

    // Takes the step that ends at t, and calls fire(cell) for each cell that reaches threshold.
    template <class Fire>
    void step(double t, const double* input, const Fire& fire) {
        const double threshold = c_.threshold;
        const double left = left_;
        const double gain = gain_;
        const double* drive = c_.drive.data();
        const double* free_from = free_from_.data();
        double* v = v_.data();
        char* fired = fired_.data();
        for (std::size_t k = 0, cells = v_.size(); k < cells; ++k) {
            const double next = drive[k] + (v[k] - drive[k]) * left + gain * input[k];
            v[k] = t > free_from[k] ? next : v[k];
            fired[k] = static_cast<char>(v[k] >= threshold);
        }
        for (std::size_t k = fired_.find(1); k != std::string::npos; k = fired_.find(1, k + 1)) {
            v_[k] = c_.reset;
            free_from_[k] = t + c_.refractory[k] + c_.dt / 2;
            fire(k);
        }
    }

private:
    const Circuit& c_;
    double left_ = std::exp(-c_.dt / c_.tau_m);
    double gain_ = c_.tau_1 / (c_.tau_m - c_.tau_1) * (left_ - std::exp(-c_.dt / c_.tau_1));
    std::vector<double> v_, free_from_;
    std::string fired_;  // a byte for each cell, which is quick to search
};

std::vector<std::pair<double, std::size_t>> spikes_of(const Circuit& c, double tstop) {
    // The paper's synapses are currents, strength times y. That is g e for these e and weights.
    const std::size_t cells = c.drive.size();
    tmgsyn::Conductances synapses(
        {c.targets.size(), c.strength, c.tau_1, c.tau_rec, c.tau_facil, c.U, 0.0, 1.0},
        {cells, c.targets}, c.dt);
    std::vector<std::size_t> first(cells + 1);
    std::inclusive_scan(c.fan_out.begin(), c.fan_out.end(), first.begin() + 1);
    Membranes membranes(c);
    std::vector<double> g(cells), ge(cells);
    std::vector<tmgsyn::SynapticSpike> sent(c.targets.size());
    std::vector<std::pair<double, std::size_t>> spikes;

    const auto start = std::chrono::steady_clock::now();
    while (synapses.time() < tstop - c.dt / 2) {
        synapses.advance(g, ge);
        const double t = synapses.time();
        std::size_t count = 0;
        membranes.step(t, ge.data(), [&](std::size_t cell) {
            spikes.emplace_back(t, cell);
            const double arrival = t + c.delay;
            const auto own = std::span(sent).subspan(count, c.fan_out[cell]);
            for (std::size_t k = 0, synapse = first[cell]; k < own.size(); ++k)
                own[k] = {synapse + k, arrival};
            count += own.size();
        });
        synapses.receive(std::span(sent).first(count));
    }
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    std::cerr << spikes.size() << " spikes in " << taken.count() << " s\n";
    return spikes;
}

}  // namespace

int main(int argc, char** argv) try {
    double tstop = 0;
    if (argc != 2 || std::sscanf(argv[1], "%lf", &tstop) != 1 || !std::isfinite(tstop))
        throw std::runtime_error("usage: network TSTOP_MS < CIRCUIT > SPIKES");
    std::ios::sync_with_stdio(false);
    for (const auto& [t, cell] : spikes_of(read_circuit(std::cin), tstop))
        std::printf("%.12g %zu\n", t, cell);
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
