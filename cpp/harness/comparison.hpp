// Two sets of traces against a tolerance. Nothing here knows where they came from.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scenario/traces.hpp"

namespace tmgsyn {

// A sample, or for y, z and u a spike, at which the two sides disagree.
struct Difference {
    std::size_t index = 0;  // of the sample or the event
    double t = 0;
    double reference = 0;
    double candidate = 0;
};

// For y, z, u and releases each stream is held to its own peak, and the figures are the worst
// stream's.
struct SignalResult {
    std::string_view name;
    std::string_view unit;
    double peak = 0;     // max|reference|
    double error = 0;    // max|candidate - reference|; infinite if either is not finite
    double allowed = 0;  // atol + rtol * peak
    std::optional<Difference> first;

    [[nodiscard]] bool per_stream() const { return unit.empty(); }
    [[nodiscard]] double relative_error() const { return error == 0 ? 0 : error / peak; }
    // The share of the tolerance that is used: above 1 fails.
    [[nodiscard]] double load() const { return error == 0 ? 0 : error / allowed; }
};

// What sentences and plots call the two.
struct Sides {
    std::string_view reference = "reference";
    std::string_view candidate = "candidate";
};

struct Comparison {
    Tolerance tolerance;
    std::size_t samples = 0;  // or releases, where the candidate gives only those
    std::string mismatch;     // another number of samples, or nothing in common
    std::vector<SignalResult> signals;
    double time_slack = 0;  // ms; what t may be off by at any rtol
    Sides sides{};

    [[nodiscard]] bool passed() const;
    // The signal that uses most of its tolerance, and the one that differs first; or null.
    [[nodiscard]] const SignalResult* worst() const;
    [[nodiscard]] const SignalResult* first_to_differ() const;
    // The tightest rtol that would pass with this atol; none if no rtol would.
    [[nodiscard]] std::optional<double> passing_rtol() const;
};

// Compares t, and those of g, i, v, y, z and u that both sides have; or else the releases.
Comparison compare(const Traces& reference, const Traces& candidate, const Tolerance& tolerance);

// The events, each at the place that its spike has in `order`. None if a stream has another number.
std::optional<std::vector<Event>> in_order_of(const std::vector<Event>& order,
                                              const std::vector<Event>& events);

std::vector<double> amounts_of(const std::vector<Event>& events);

// What a sample of `signal` may be off by. For t, atol does not apply, and whatever the rtol,
// a quarter of a step makes it another time axis.
double allowed_error(const Signal& signal, const Traces& reference, const Tolerance& tolerance);

// The largest finite magnitude.
double peak_of(const std::vector<double>& values);

// |a - b|; infinite if either is not finite.
double distance(double a, double b);

}  // namespace tmgsyn
