#include "harness/resample.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "harness/comparison.hpp"

namespace tmgsyn {
namespace {

// ms. Times this close count as one: a clock that adds up its steps drifts by about this much.
double clock_slack(const Traces& reference) {
    return allowed_error(time_axis, reference, {.rtol = 1e-10});
}

// Positions in a time axis: from `begin` up to, and without, `end`.
struct SampleRange {
    std::size_t begin;
    std::size_t end;

    [[nodiscard]] std::size_t size() const { return end > begin ? end - begin : 0; }
};

SampleRange samples_at(const std::vector<double>& t, double time, double slack) {
    return {static_cast<std::size_t>(std::ranges::lower_bound(t, time - slack) - t.begin()),
            static_cast<std::size_t>(std::ranges::upper_bound(t, time + slack) - t.begin())};
}

// Fills in the reference's samples `wanted`, which lie between two of its jumps, from the
// candidate's samples `usable`, which lie between the same two.
void interpolate_stretch(const Traces& reference, const Traces& candidate, SampleRange wanted,
                         SampleRange usable, double slack, Traces& result) {
    const std::vector<double>& t = candidate.t;
    if (usable.size() < 2) usable = {0, t.size()};
    for (std::size_t k = wanted.begin; k < wanted.end; ++k) {
        const double time = reference.t[k];
        const SampleRange near = samples_at(t, time, slack);
        const SampleRange same{std::max(near.begin, usable.begin), std::min(near.end, usable.end)};
        for (const Signal& signal : signals) {
            const std::vector<double>& values = candidate.*signal.values;
            const std::vector<double>& expected = reference.*signal.values;
            if (values.empty() || expected.empty()) continue;
            double& value = (result.*signal.values)[k];
            if (same.size() > 0) {
                // At the instant of a jump, the values before and after it are both right.
                const double before = values[same.begin];
                const double after = values[same.end - 1];
                value =
                    distance(before, expected[k]) < distance(after, expected[k]) ? before : after;
                continue;
            }
            const std::size_t b = std::clamp(near.end, usable.begin + 1, usable.end - 1);
            const double span = t[b] - t[b - 1];
            const double share = span > 0 ? (time - t[b - 1]) / span : time < t[b] ? 0 : 1;
            value = values[b - 1] + share * (values[b] - values[b - 1]);
        }
    }
}

}  // namespace

bool has_doubled_samples(const Traces& traces) {
    return std::ranges::adjacent_find(traces.t) != traces.t.end();
}

Traces overlap(const Traces& reference, const Traces& candidate, const Tolerance& tolerance) {
    const double slack =
        std::max(clock_slack(reference), allowed_error(time_axis, reference, tolerance));
    const SampleRange within{samples_at(reference.t, candidate.t.front(), slack).begin,
                             samples_at(reference.t, candidate.t.back(), slack).end};
    Traces part;
    for (const Signal& signal : trace_columns) {
        const std::vector<double>& values = reference.*signal.values;
        if (values.empty()) continue;
        const double* first = values.data() + within.begin;
        (part.*signal.values).assign(first, first + within.size());
    }
    return part;
}

std::string interpolation_obstacle(const Traces& reference, const Traces& candidate) {
    const auto finite = [](double value) { return std::isfinite(value); };
    if (!std::ranges::all_of(reference.t, finite)) return "a time of the reference is not finite";
    // Interpolation could step over a NaN.
    for (const Signal& signal : trace_columns) {
        const std::vector<double>& values = candidate.*signal.values;
        const auto bad = std::ranges::find_if_not(values, finite);
        if (bad == values.end() || (reference.*signal.values).empty()) continue;
        return fmt::format("the candidate's {} is {} in sample {}", signal.name, *bad,
                           bad - values.begin());
    }
    return candidate.t.size() < 2 ? "the candidate has only one sample" : "";
}

Traces interpolated(const Traces& reference, const Traces& candidate) {
    const std::vector<double>& t = reference.t;
    const double slack = clock_slack(reference);
    Traces result;
    result.t = t;
    for (const Signal& signal : signals) {
        if (!(candidate.*signal.values).empty())
            (result.*signal.values).resize((reference.*signal.values).size());
    }
    SampleRange wanted{0, 0};
    SampleRange usable{0, 0};
    while (wanted.end < t.size()) {
        for (wanted = {wanted.end, wanted.end + 1}; wanted.end < t.size(); ++wanted.end) {
            if (t[wanted.end] == t[wanted.end - 1]) break;
        }
        // A single sample at the instant of a jump may belong to either side, so it serves neither.
        SampleRange jump{candidate.t.size(), candidate.t.size()};
        if (wanted.end < t.size()) jump = samples_at(candidate.t, t[wanted.end], slack);
        const std::size_t own = jump.size() > 1 ? 1 : 0;
        usable.end = jump.begin + own;
        interpolate_stretch(reference, candidate, wanted, usable, slack, result);
        usable.begin = jump.end - own;
    }
    return result;
}

}  // namespace tmgsyn
