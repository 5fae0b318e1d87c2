#include "harness/verification.hpp"

#include <algorithm>
#include <chrono>
#include <map>

#include <fmt/format.h>

#include "engines/port_engine.hpp"
#include "harness/diagnosis/diagnosis.hpp"
#include "harness/shrink.hpp"

namespace tmgsyn {
namespace {

std::optional<Arrival> parting_spike(const Scenario& scenario, const Traces& reference,
                                     const Comparison& comparison) {
    const SignalResult* signal = comparison.first_to_differ();
    if (signal == nullptr || signal->name == time_axis.name) return std::nullopt;
    const Difference& at = *signal->first;
    if (signal->per_stream()) return reference.events[at.index].arrival;
    // With a fixed step, a sample shows the spikes up to half a step before it. One that a port
    // took early is later than that, so look further if there is none close by.
    const double dt = scenario.run.stepping.dt;
    const double shown = scenario.run.method == Method::fixed && at.index > 0
                             ? reference.t[at.index - 1] + dt / 2
                             : at.t;
    const std::vector<Arrival> arrivals = delivery_order(scenario);
    const auto next = std::ranges::upper_bound(arrivals, shown, {}, &Arrival::t);
    const bool just_delivered = next != arrivals.begin() && std::prev(next)->t > shown - dt;
    if (!just_delivered && next != arrivals.end() && next->t <= shown + dt) return *next;
    return next == arrivals.begin() ? std::nullopt : std::optional(*std::prev(next));
}

double failure_time(const Scenario& scenario, const Comparison& comparison) {
    if (const SignalResult* signal = comparison.first_to_differ()) return signal->first->t;
    return std::min(scenario.run.tstop, 1.0);  // another sample count shows in any run
}

// Compares, and on a failure finds the spike and the causes.
Outcome judge(const Scenario& scenario, const Traces& reference, const Traces& candidate) {
    Outcome outcome;
    outcome.name = scenario.name;
    outcome.comparison = compare(reference, candidate, scenario.tolerance);
    if (!outcome.comparison.passed()) {
        outcome.spike = parting_spike(scenario, reference, outcome.comparison);
        outcome.causes = diagnose(scenario, reference, candidate);
    }
    return outcome;
}

// A simple scenario can fit several causes. This keeps for each failure those that fit the most
// other failures too.
void narrow_causes(std::vector<Outcome>& outcomes) {
    std::map<std::string, int> fits;
    for (const Outcome& outcome : outcomes) {
        for (const std::string& cause : outcome.causes) ++fits[cause];
    }
    for (Outcome& outcome : outcomes) {
        int most = 0;
        for (const std::string& cause : outcome.causes) most = std::max(most, fits[cause]);
        std::erase_if(outcome.causes, [&](const std::string& cause) { return fits[cause] < most; });
    }
}

// Shrinks the shortest failure of each cause. outcomes[k] belongs to scenarios[k].
void shrink_failures(std::span<const Scenario> scenarios, std::vector<Outcome>& outcomes,
                     Engine& reference, Engine& candidate, double seconds) {
    constexpr std::size_t most_cases = 5;
    const auto size = [&](std::size_t k) {
        return std::pair(scenarios[k].spike_count(), scenarios[k].run.samples());
    };
    std::map<std::vector<std::string>, std::size_t> smallest;
    for (std::size_t k = 0; k < outcomes.size(); ++k) {
        if (outcomes[k].comparison.passed()) continue;
        if (smallest.size() == most_cases && !smallest.contains(outcomes[k].causes)) continue;
        std::size_t& chosen = smallest.try_emplace(outcomes[k].causes, k).first->second;
        if (size(k) < size(chosen)) chosen = k;
    }
    for (const auto& entry : smallest) {
        const Scenario& scenario = scenarios[entry.second];
        Outcome& outcome = outcomes[entry.second];
        Shrunk& shrunk =
            outcome.shrunk.emplace(Shrunk{{}, outcome.comparison, outcome.spike, {}, {}});
        const auto failure = [&](const Scenario& trial) -> std::optional<double> {
            try {
                const Traces expected = reference.run(trial);
                const Comparison comparison =
                    compare(expected, candidate.run(trial), trial.tolerance);
                if (comparison.passed()) return std::nullopt;
                shrunk.comparison = comparison;
                shrunk.spike = parting_spike(trial, expected, comparison);
                return failure_time(trial, comparison);
            } catch (const EngineFailure&) {
                return std::nullopt;  // not the failure that is being shrunk
            }
        };
        const std::chrono::duration<double> share(std::min(seconds, 1e6) /
                                                  static_cast<double>(smallest.size()));
        shrunk.scenario = shrink(scenario, failure_time(scenario, outcome.comparison), failure,
                                 std::chrono::steady_clock::now() +
                                     std::chrono::duration_cast<std::chrono::nanoseconds>(share));
    }
}

Outcome check(const Scenario& scenario, Engine& reference, Engine& candidate,
              const VerifyOptions& options, std::span<const Outcome> earlier) {
    // Further passes, and further failures, get a row on the page but no plot.
    constexpr std::ptrdiff_t most_plots = 100;
    const auto start = std::chrono::steady_clock::now();
    const Traces expected = reference.run(scenario);
    if (options.on_reference) options.on_reference(scenario, expected);
    const Traces actual = candidate.run(scenario);

    Outcome outcome = judge(scenario, expected, actual);
    outcome.note = reference.note(scenario);
    if (const std::string note = candidate.note(scenario); !note.empty())
        outcome.note += (outcome.note.empty() ? "" : "; ") + note;
    const auto alike = [&](const Outcome& other) {
        return other.comparison.passed() == outcome.comparison.passed();
    };
    if (options.sketches && std::ranges::count_if(earlier, alike) < most_plots) {
        outcome.sketch = sketch_comparison(expected, actual, outcome.comparison);
        outcome.sketch.spikes = sketch_spikes(scenario);
    }
    outcome.seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return outcome;
}

}  // namespace

Report verify(std::span<const Scenario> scenarios, Engine& reference, Engine& candidate,
              const VerifyOptions& options) {
    const auto announce = [&](const std::string& task) {
        if (options.on_task) options.on_task(task);
    };
    Report report;
    report.reference = reference.name();
    report.candidate = candidate.name();
    report.mechanism = reference.mechanism();
    for (const Scenario& scenario : scenarios) {
        announce(fmt::format("{} of {}: {}", report.outcomes.size() + 1, scenarios.size(),
                             scenario.name));
        try {
            report.outcomes.push_back(
                check(scenario, reference, candidate, options, report.outcomes));
        } catch (const EngineFailure& failure) {
            report.stopped = scenario.name + ": " + failure.what();
        }
        announce("");
        if (!report.stopped.empty()) break;
        if (options.on_outcome) options.on_outcome(report.outcomes.back());
    }
    narrow_causes(report.outcomes);
    if (report.stopped.empty() && report.failures() > 0) {
        announce("shrinking");
        PortEngine stand_in;
        shrink_failures(scenarios, report.outcomes,
                        reference.runs_any_scenario() ? reference : stand_in, candidate,
                        options.shrink_seconds);
        announce("");
    }
    return report;
}

}  // namespace tmgsyn
