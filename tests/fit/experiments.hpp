// Simulated recordings. Their means come from the oracle or from single sites, not from the port.
#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include <tmgsyn/fit.hpp>

#include "model/oracle.hpp"
#include "scenario/random.hpp"

namespace experiments {

using tmgsyn::Parameters;
using tmgsyn::Random;
using tmgsyn::Sweep;

inline constexpr double true_scale = -200;

// Eight stimuli at `rate` Hz, and one more after `pause` ms.
inline std::vector<double> train(double rate, double pause) {
    std::vector<double> times(8);
    for (std::size_t k = 0; k < times.size(); ++k) times[k] = static_cast<double>(k) * 1000 / rate;
    times.push_back(times.back() + pause);
    return times;
}

inline Sweep exact_sweep(const Parameters& p, const std::vector<double>& times) {
    Sweep sweep;
    const std::vector<double> releases = exact_releases(p, times);
    for (std::size_t k = 0; k < times.size(); ++k)
        sweep.responses.push_back({times[k], true_scale * releases[k]});
    return sweep;
}

inline std::vector<Sweep> two_trains(const Parameters& p) {
    return {exact_sweep(p, train(50, 200)), exact_sweep(p, train(10, 800))};
}

inline double normal(Random& random) {
    const double radius = std::sqrt(2 * random.exponential());
    return radius * std::cos(2 * std::numbers::pi * random.uniform());
}

// Each takes an exact sweep, and returns a noisy one with that expectation.
using Noisy = Sweep (*)(Sweep, const Parameters&, Random&);

inline Sweep gaussian(Sweep sweep, const Parameters& p, Random& random) {
    for (auto& response : sweep.responses)
        response.amplitude += 0.2 * true_scale * p.U * normal(random);
    return sweep;
}

// The spread follows the amplitude, and a sweep's responses are all large or all small.
inline Sweep correlated(Sweep sweep, const Parameters& /*p*/, Random& random) {
    const double gain = 1 + 0.25 * normal(random);
    for (auto& response : sweep.responses) response.amplitude *= gain + 0.25 * normal(random);
    return sweep;
}

// Each of five sites releases with the chance u, and is then active and spent for random times.
inline Sweep five_sites(Sweep sweep, const Parameters& p, Random& random) {
    std::array<double, 5> ready_at{};
    double u = 0;
    double before = 0;
    for (auto& [t, amplitude, sd, count] : sweep.responses) {
        u = p.tau_facil > 0 ? u * std::exp((before - t) / p.tau_facil) : 0;
        u += p.U * (1 - u);
        before = t;
        amplitude = 0;
        for (double& ready : ready_at) {
            if (ready > t || random.uniform() >= u) continue;
            amplitude += true_scale / 5;
            ready = t + p.tau_1 * random.exponential();
            ready += p.tau_rec * random.exponential();
        }
    }
    return sweep;
}

inline std::vector<Sweep> recorded(const std::vector<Sweep>& exact, int repeats, Noisy noisy,
                                   const Parameters& p, Random& random) {
    std::vector<Sweep> sweeps;
    for (const Sweep& sweep : exact) {
        for (int k = 0; k < repeats; ++k) sweeps.push_back(noisy(sweep, p, random));
    }
    return sweeps;
}

}  // namespace experiments
