// From recorded amplitudes to parameters. The model is amplitude = scale * x * u, and the loss is
// the sum of squares over all measured responses. docs/fit.md has the method.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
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

// A train to record: `stimuli` at `rate` Hz, then one more after `pause` ms.
struct NextTrain {
    int stimuli = 0;
    double rate = 0;
    double pause = 0;
};

// A parameter with its 95 % interval. A side on which the data set no limit is empty.
struct Estimate {
    std::string_view name;
    double value = 0;
    std::optional<double> low{};
    std::optional<double> high{};
    bool held = false;
    std::vector<std::string_view> trades_with{};  // those that make up for a change in it
    std::optional<NextTrain> next{};              // what would narrow it, if it is among the widest
};

// All responses of a protocol that follow the same stimuli.
struct MeanResponse {
    std::size_t stimulus = 0;  // counted from 0
    double t = 0;              // ms since the first
    double count = 0;
    double mean = 0;
    double standard_error = 0;  // NaN for a single response
    double fitted = 0;
};

// Errors are the root mean square of mean - model, weighted by count.
struct ProtocolFit {
    std::string name;
    std::size_t sweeps = 0;
    std::vector<MeanResponse> means{};
    double error = 0;
    std::optional<double> held_out_error{};  // of a fit to the other protocols
    std::optional<double> noise{};           // the error that scatter alone gives
};

struct Misfit {
    double ratio = 0;  // the error of the means, over what their scatter gives
    double p = 1;      // the chance of so large a ratio if the model is right

    [[nodiscard]] bool significant() const { return p < 0.01; }
};

struct Fit {
    BestFit best;
    std::array<Estimate, 4> estimates{};  // U, tau_rec, tau_facil, scale
    // Whether the intervals take whole sweeps as independent. With too few, they take responses.
    bool by_sweeps = false;
    std::optional<Misfit> misfit{};  // empty where too few stimuli were repeated
    std::vector<ProtocolFit> protocols{};
};

// best_fit, and how far it can be trusted.
Fit fit(std::span<const Sweep> sweeps, const Held& held = {});

}  // namespace tmgsyn
