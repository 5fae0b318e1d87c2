#include "harness/verification.hpp"

#include <algorithm>
#include <chrono>
#include <map>

#include <fmt/format.h>

#include "engines/port_engine.hpp"
#include "harness/diagnosis/diagnosis.hpp"
#include "harness/diagnosis/traits.hpp"
#include "harness/experiments.hpp"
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

using RunBoth = std::function<Pairing(const Scenario&)>;

Pairing plain_pairing(const Scenario& scenario, Engine& reference, Engine& candidate,
                      const std::function<void(const Scenario&, const Traces&)>& on_reference) {
    Pairing pairing{reference.run(scenario), {}, scenario.tolerance, reference.note(scenario)};
    if (on_reference) on_reference(scenario, pairing.reference);
    pairing.candidate = candidate.run(scenario);
    if (const std::string note = candidate.note(scenario); !note.empty())
        pairing.note += (pairing.note.empty() ? "" : "; ") + note;
    // The wider default is for CVODE's error, which releases do not have.
    if (pairing.candidate.releases_only && scenario.run.method == Method::continuous &&
        pairing.tolerance.rtol == default_tolerance(Method::continuous).rtol) {
        pairing.tolerance.rtol = Tolerance{}.rtol;
    }
    return pairing;
}

class Verification {
public:
    Verification(std::span<const Scenario> scenarios, const VerifyOptions& options, Report heading)
        : scenarios_(scenarios), options_(options), report_(std::move(heading)) {
        if (report_.question == Question::copy) sides_ = {"your file", "the original"};
        if (report_.question == Question::equations) sides_ = {"exact", "port at dt = 0"};
        report_.no_spikes =
            std::ranges::all_of(scenarios, [](const Scenario& s) { return s.spike_count() == 0; });
        if (report_.no_spikes) report_.notes.emplace_back("warning: no scenario has a spike");
    }

    // `on_smaller` runs the cases of shrinking; without it there is none.
    Report run(const RunBoth& experiment, const RunBoth& on_smaller) && {
        if (options_.on_start) options_.on_start(report_);
        for (const Scenario& scenario : scenarios_) {
            announce(fmt::format("{} of {}: {}", report_.outcomes.size() + 1, scenarios_.size(),
                                 scenario.name));
            try {
                check(scenario, experiment);
            } catch (const EngineFailure& failure) {
                report_.stopped = scenario.name + ": " + failure.what();
            }
            announce("");
            if (!report_.stopped.empty()) break;
            if (options_.on_outcome) options_.on_outcome(report_.outcomes.back());
        }
        if (report_.failures() == 0) return std::move(report_);
        announce("looking for the cause");
        const bool clock = diagnosis_.name_causes(report_.outcomes);
        for (Outcome& outcome : report_.outcomes) {
            if (outcome.convergence && !outcome.causes.empty()) outcome.convergence->doubt.clear();
        }
        report_.another_clock = clock && report_.question == Question::port;
        report_.in_common = common_trait(scenarios_, report_.outcomes);
        if (report_.stopped.empty() && on_smaller) shrink_failures(on_smaller);
        announce("");
        return std::move(report_);
    }

private:
    void announce(const std::string& task) const {
        if (options_.on_task) options_.on_task(task);
    }

    [[nodiscard]] Comparison compared(const Pairing& pairing) const {
        Comparison comparison = compare(pairing.reference, pairing.candidate, pairing.tolerance);
        comparison.sides = sides_;
        if (!pairing.obstacle.empty()) comparison.mismatch = pairing.obstacle;
        if (pairing.candidate.releases_only && report_.no_spikes)
            comparison.mismatch = "nothing was compared: there is no release";
        return comparison;
    }

    void check(const Scenario& scenario, const RunBoth& experiment) {
        // Further passes, and further failures, get a row on the page but no plot.
        constexpr int most_plots = 100;
        const auto start = std::chrono::steady_clock::now();
        Pairing pairing = experiment(scenario);
        Outcome outcome;
        outcome.name = scenario.name;
        outcome.note = pairing.note;
        outcome.convergence = pairing.convergence;
        outcome.comparison = compared(pairing);
        const bool passed = outcome.comparison.passed();
        if (!passed) outcome.spike = parting_spike(scenario, pairing.reference, outcome.comparison);
        if (options_.sketches && (passed ? plotted_passes_ : plotted_failures_)++ < most_plots) {
            outcome.sketch =
                sketch_comparison(pairing.reference, pairing.candidate, outcome.comparison);
            outcome.sketch.spikes = sketch_spikes(scenario);
        }
        if (!pairing.cause.empty()) {
            outcome.causes = {pairing.cause};
        } else if (pairing.as_given && pairing.obstacle.empty()) {
            diagnosis_.add(report_.outcomes.size(), scenario, outcome.comparison,
                           std::move(pairing.reference), std::move(pairing.candidate));
        }
        outcome.seconds =
            std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        report_.outcomes.push_back(std::move(outcome));
    }

    // Shrinks the shortest failure of each cause.
    void shrink_failures(const RunBoth& experiment) {
        constexpr std::size_t most_cases = 5;
        std::vector<Outcome>& outcomes = report_.outcomes;
        const auto size = [&](std::size_t k) {
            return std::pair(scenarios_[k].spike_count(), scenarios_[k].run.samples());
        };
        std::map<std::vector<std::string>, std::size_t> smallest;
        for (std::size_t k = 0; k < outcomes.size(); ++k) {
            if (outcomes[k].comparison.passed()) continue;
            if (smallest.size() == most_cases && !smallest.contains(outcomes[k].causes)) continue;
            std::size_t& chosen = smallest.try_emplace(outcomes[k].causes, k).first->second;
            if (size(k) < size(chosen)) chosen = k;
        }
        const std::chrono::duration<double> share(std::min(options_.shrink_seconds, 1e6) /
                                                  static_cast<double>(smallest.size()));
        for (const auto& entry : smallest) {
            const Scenario& scenario = scenarios_[entry.second];
            Outcome& outcome = outcomes[entry.second];
            Shrunk& shrunk =
                outcome.shrunk.emplace(Shrunk{{}, outcome.comparison, outcome.spike, {}, {}});
            const auto failure = [&](const Scenario& trial) -> std::optional<double> {
                try {
                    const Pairing pairing = experiment(trial);
                    const Comparison comparison = compared(pairing);
                    if (comparison.passed()) return std::nullopt;
                    shrunk.comparison = comparison;
                    shrunk.spike = parting_spike(trial, pairing.reference, comparison);
                    return failure_time(trial, comparison);
                } catch (const EngineFailure&) {
                    return std::nullopt;  // not the failure that is being shrunk
                }
            };
            shrunk.scenario =
                shrink(scenario, failure_time(scenario, outcome.comparison), failure,
                       std::chrono::steady_clock::now() +
                           std::chrono::duration_cast<std::chrono::nanoseconds>(share));
        }
    }

    std::span<const Scenario> scenarios_;
    const VerifyOptions& options_;
    Report report_;
    Sides sides_;
    Diagnosis diagnosis_{report_.question == Question::copy};
    int plotted_passes_ = 0;
    int plotted_failures_ = 0;
};

}  // namespace

Report verify(std::span<const Scenario> scenarios, Engine& reference, Engine& candidate,
              const VerifyOptions& options) {
    Report heading = options.heading;
    heading.reference = reference.name();
    heading.candidate = candidate.name();
    heading.mechanism = reference.mechanism();
    if (heading.question == Question::copy && !reference.runs_any_scenario()) {
        for (const Scenario& scenario : scenarios)
            heading.stood_in += reference.note(scenario).empty() ? 0 : 1;
    }
    const auto against = [&](Engine& engine, bool stored) -> RunBoth {
        return [&, stored](const Scenario& scenario) {
            const bool of_copy = options.heading.question == Question::copy;
            if (auto lost = of_copy ? runaway_pairing(scenario, engine, candidate) : std::nullopt)
                return *lost;
            Pairing pairing =
                plain_pairing(scenario, engine, candidate, stored ? options.on_reference : nullptr);
            if (!of_copy) return pairing;
            return copy_pairing(scenario, std::move(pairing), engine, candidate);
        };
    };
    PortEngine stand_in;
    return Verification(scenarios, options, std::move(heading))
        .run(against(reference, true),
             against(reference.runs_any_scenario() ? reference : stand_in, false));
}

Report converge(std::span<const Scenario> scenarios, Engine& port, bool rtol_chosen,
                const VerifyOptions& options) {
    Report heading = options.heading;
    heading.question = Question::equations;
    heading.reference = "the exact solution";
    heading.candidate = port.name();
    return Verification(scenarios, options, std::move(heading))
        .run([&](const Scenario& s) { return convergence_pairing(s, port, rtol_chosen); }, {});
}

}  // namespace tmgsyn
