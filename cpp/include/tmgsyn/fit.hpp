// From recorded amplitudes to parameters. The model is amplitude = scale * x * u, and the loss is
// the sum of squares over all measured responses. docs/fit.md has the method.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <tmgsyn/parameters.hpp>

namespace tmgsyn {

struct Response {
    double t = 0;          // ms, of the stimulus
    double amplitude = 0;  // of either sign, in any unit; NaN if it was not measured
    double sd = 0;         // where the amplitude is a mean: the SD of its responses,
    double count = 1;      // and their number
};

// One train, which starts from rest. Its times rise.
struct Sweep {
    std::vector<Response> responses;
    std::string protocol{};
};

// What is given here is not fitted.
struct Held {
    std::optional<double> U{};
    std::optional<double> tau_rec{};
    std::optional<double> tau_facil{};
    std::optional<double> scale{};
    double tau_1 = Parameters{}.tau_1;  // 0 is the two-state model
};

struct BestFit {
    Parameters parameters;
    double scale = 0;  // has the amplitudes' sign and unit
    double sum_of_squares = 0;
};

// The global optimum, the same on every run. Throws BadInput for a value out of range, for too few
// responses, and for equal amplitudes throughout.
BestFit best_fit(std::span<const Sweep> sweeps, const Held& held = {});

// The model's amplitude for each of the sweep's stimuli.
std::vector<double> fitted_amplitudes(const BestFit& model, const Sweep& sweep);

}  // namespace tmgsyn
