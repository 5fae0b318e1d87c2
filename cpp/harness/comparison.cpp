#include "harness/comparison.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <map>

#include <fmt/format.h>

namespace tmgsyn {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

void add_point(SignalResult& result, const Difference& point) {
    const double error = distance(point.reference, point.candidate);
    result.error = std::max(result.error, error);
    if (!result.first && (error > result.allowed || error == infinity)) result.first = point;
}

SignalResult compare_signal(const Signal& signal, const Traces& reference, const Traces& candidate,
                            const Tolerance& tolerance) {
    const std::vector<double>& expected = reference.*signal.values;
    const std::vector<double>& actual = candidate.*signal.values;
    SignalResult result{
        signal.name, signal.unit, peak_of(expected), 0, allowed_error(signal, reference, tolerance),
        {}};
    for (std::size_t k = 0; k < std::min(expected.size(), actual.size()); ++k) {
        add_point(result, {k, reference.t[k], expected[k], actual[k]});
    }
    return result;
}

double quarter_step(const std::vector<double>& t) {
    if (t.size() < 2) return infinity;
    return std::abs(t.back() - t.front()) / static_cast<double>(t.size() - 1) / 4;
}

// For each stream, the positions of its events.
using EventsByStream = std::map<std::pair<std::uint32_t, std::uint32_t>, std::vector<std::size_t>>;

EventsByStream by_stream(const std::vector<Event>& events, bool last_only) {
    EventsByStream streams;
    for (std::size_t k = 0; k < events.size(); ++k) {
        auto& positions = streams[{events[k].arrival.synapse, events[k].arrival.stream}];
        if (last_only) positions.clear();
        positions.push_back(k);
    }
    return streams;
}

bool same_spikes(const EventsByStream& one, const EventsByStream& other) {
    return std::ranges::equal(one, other, [](const auto& a, const auto& b) {
        return a.first == b.first && a.second.size() == b.second.size();
    });
}

void compare_streams(const Traces& reference, const Traces& candidate, Comparison& comparison) {
    const bool last_only = reference.last_events_only || candidate.last_events_only;
    const EventsByStream expected = by_stream(reference.events, last_only);
    const EventsByStream actual = by_stream(candidate.events, last_only);
    if (!same_spikes(expected, actual)) {
        comparison.mismatch = "the two sides received different spikes";
        return;
    }
    const auto add_signal = [&](std::string_view name, const auto& value_of) {
        SignalResult worst{name, "", 0, 0, 0, {}};
        std::optional<Difference> first;
        for (const auto& [stream, positions] : expected) {
            std::vector<double> values;
            for (const std::size_t k : positions)
                values.push_back(std::invoke(value_of, reference.events[k].release));
            SignalResult one{name, "", peak_of(values), 0, 0, {}};
            one.allowed = comparison.tolerance.atol + comparison.tolerance.rtol * one.peak;
            const std::vector<std::size_t>& others = actual.at(stream);
            for (std::size_t n = 0; n < positions.size(); ++n) {
                add_point(one, {positions[n], reference.events[positions[n]].arrival.t, values[n],
                                std::invoke(value_of, candidate.events[others[n]].release)});
            }
            if (one.first && (!first || one.first->index < first->index)) first = one.first;
            if (std::pair(one.load(), one.peak) >= std::pair(worst.load(), worst.peak)) worst = one;
        }
        worst.first = first;
        comparison.signals.push_back(worst);
    };
    if (candidate.releases_only) return add_signal("release", &Release::amount);
    for (const auto& [name, member] : stream_signals) add_signal(name, member);
}

// A row's time only says which spike it is for, so a port may give that of its own grid.
std::string unmatched_releases(const Traces& reference, const Traces& candidate) {
    if (reference.last_events_only || (reference.events.empty() && !candidate.events.empty()))
        return "nothing was compared: the reference does not show each release";
    const auto matched = in_order_of(reference.events, candidate.events);
    if (!matched) {
        return fmt::format(
            "each arrival needs a row, with its synapse and stream: {} rows for {} arrivals{}",
            candidate.events.size(), reference.events.size(),
            candidate.events.size() == reference.events.size() ? ", but on other streams" : "");
    }
    const double two_steps = 8 * quarter_step(reference.t);
    for (std::size_t k = 0; k < matched->size(); ++k) {
        const auto& [t, synapse, stream] = reference.events[k].arrival;
        if (distance((*matched)[k].arrival.t, t) <= two_steps + 1e-5 * t) continue;
        return fmt::format("the spike at {} ms (synapse {}, stream {}) has a row with t = {}", t,
                           synapse, stream, (*matched)[k].arrival.t);
    }
    return {};
}

}  // namespace

std::optional<std::vector<Event>> in_order_of(const std::vector<Event>& order,
                                              const std::vector<Event>& events) {
    const EventsByStream places = by_stream(order, false);
    const EventsByStream given = by_stream(events, false);
    if (!same_spikes(places, given)) return std::nullopt;
    std::vector<Event> result(events.size());
    for (const auto& [stream, positions] : places) {
        const std::vector<std::size_t>& sources = given.at(stream);
        for (std::size_t n = 0; n < positions.size(); ++n)
            result[positions[n]] = events[sources[n]];
    }
    return result;
}

std::vector<double> amounts_of(const std::vector<Event>& events) {
    std::vector<double> amounts;
    amounts.reserve(events.size());
    for (const Event& event : events) amounts.push_back(event.release.amount());
    return amounts;
}

double peak_of(const std::vector<double>& values) {
    double peak = 0;
    for (const double value : values) {
        if (std::isfinite(value)) peak = std::max(peak, std::abs(value));
    }
    return peak;
}

double distance(double a, double b) {
    return std::isfinite(a) && std::isfinite(b) ? std::abs(a - b) : infinity;
}

double allowed_error(const Signal& signal, const Traces& reference, const Tolerance& tolerance) {
    const double relative = tolerance.rtol * peak_of(reference.*signal.values);
    if (signal.values != time_axis.values) return tolerance.atol + relative;
    return std::min(relative, quarter_step(reference.t));
}

Comparison compare(const Traces& reference, const Traces& candidate, const Tolerance& tolerance) {
    Comparison comparison{tolerance, reference.t.size(), {}, {}, quarter_step(reference.t)};
    if (candidate.releases_only) {
        comparison.samples = reference.events.size();
        comparison.mismatch = unmatched_releases(reference, candidate);
        if (comparison.mismatch.empty()) compare_streams(reference, candidate, comparison);
        return comparison;
    }
    for (const Signal& signal : trace_columns) {
        if (!(reference.*signal.values).empty() && !(candidate.*signal.values).empty()) {
            comparison.signals.push_back(compare_signal(signal, reference, candidate, tolerance));
        }
    }
    if (reference.t.size() != candidate.t.size()) {
        comparison.mismatch =
            fmt::format("another time axis: the candidate has {} samples, the reference {}",
                        candidate.t.size(), reference.t.size());
    } else if (comparison.signals.size() < 2) {
        comparison.mismatch = "nothing was compared: the two sides share none of g, i and v";
    }
    if (!reference.events.empty() && !candidate.events.empty()) {
        compare_streams(reference, candidate, comparison);
    }
    return comparison;
}

bool Comparison::passed() const {
    return mismatch.empty() && !signals.empty() && first_to_differ() == nullptr;
}

const SignalResult* Comparison::worst() const {
    const auto found = std::ranges::max_element(signals, {}, [](const SignalResult& signal) {
        return std::pair(signal.load(), signal.relative_error());
    });
    return found == signals.end() ? nullptr : &*found;
}

const SignalResult* Comparison::first_to_differ() const {
    const SignalResult* earliest = nullptr;
    for (const SignalResult& signal : signals) {
        if (signal.first && (earliest == nullptr || signal.first->t < earliest->first->t)) {
            earliest = &signal;
        }
    }
    return earliest;
}

std::optional<double> Comparison::passing_rtol() const {
    double rtol = 0;
    for (const SignalResult& signal : signals) {
        const bool is_time = signal.name == time_axis.name;
        if (is_time && signal.first && signal.error > time_slack) return std::nullopt;
        const double excess = signal.error - (is_time ? 0 : tolerance.atol);
        if (excess > 0) rtol = std::max(rtol, excess / signal.peak);
    }
    return mismatch.empty() && std::isfinite(rtol) ? std::optional(rtol) : std::nullopt;
}

}  // namespace tmgsyn
