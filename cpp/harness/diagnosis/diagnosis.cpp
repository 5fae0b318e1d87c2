#include "harness/diagnosis/diagnosis.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "system/numbers.hpp"

namespace tmgsyn {
namespace {

// Once the failing traces that are kept have this many samples, further ones go undiagnosed.
constexpr std::size_t most_kept_samples = 10'000'000;
// A factor is fitted in some hundred runs, so on no longer a scenario than this.
constexpr std::size_t most_fitted_samples = 50'000;

double with_digits(double value, int digits) {
    double_from_chars(fmt::format("{:.{}g}", value, digits), value);
    return value;
}

bool off_the_grid(const Scenario& scenario) {
    return std::ranges::any_of(delivery_order(scenario), [&](const Arrival& at) {
        return std::abs(std::remainder(at.t / scenario.run.stepping.dt, 1)) > 1e-9;
    });
}

}  // namespace

// By ten tolerances, so that a fault at the edge of one is not refuted by chance.
bool Diagnosis::Evidence::affected_by(const Hypothesis& port) const {
    const Traces right = faulty_traces(*scenario, {}, columns);
    return !Trial(*scenario, {10 * tolerance.rtol, 10 * tolerance.atol}, right, right)
                .reproduces(port);
}

// A port has other code for each method, and may have a fault in just one.
bool Diagnosis::Evidence::can_refute(const Evidence& other) const {
    return witness && scenario->run.method == other.scenario->run.method;
}

void Diagnosis::Evidence::name(const std::string& cause) {
    if (std::ranges::find(causes, cause) == causes.end()) causes.push_back(cause);
}

void Diagnosis::add(std::size_t outcome, const Scenario& scenario, const Comparison& comparison,
                    Traces reference, Traces candidate) {
    // The faulty models have neither a rise time nor a decay of their own.
    if (std::ranges::any_of(scenario.synapses,
                            [](const auto& s) { return needs_net(s.parameters); }))
        return;
    Evidence evidence;
    evidence.outcome = outcome;
    evidence.scenario = &scenario;
    evidence.tolerance = comparison.tolerance;
    evidence.columns.releases_only = candidate.releases_only;
    for (const Signal& signal : signals) {
        if (!(candidate.*signal.values).empty()) evidence.columns.*signal.values = {0};
    }
    evidence.responds = peak_of(reference.g) > 0;
    if (const SignalResult* worst = comparison.worst()) evidence.error = worst->relative_error();
    // Where the original is unsound, many ports have a second fault; and a NaN hides any.
    const auto lost = [](const SignalResult& signal) { return std::isinf(signal.error); };
    evidence.witness =
        why_unsound(scenario).empty() && std::ranges::none_of(comparison.signals, lost);

    if (!comparison.passed()) {
        if (!candidate.releases_only && candidate.t.size() != reference.t.size()) {
            of_the_clock_ = true;
            return;
        }
        if (kept_samples_ > most_kept_samples) return;
        kept_samples_ += reference.t.size() + reference.events.size();
        evidence.by_mechanism =
            Trial(scenario, evidence.tolerance, reference, candidate).reproduces({});
        if (evidence.by_mechanism) std::swap(reference, candidate);
        evidence.shown =
            diagnose_traces(reference, candidate, evidence.tolerance, right_side(evidence));
        evidence.trial.emplace(scenario, evidence.tolerance, reference, std::move(candidate));
        if (evidence.by_mechanism && evidence.trial->reproduces({}))
            return;  // only y, z or u differ
    }
    evidence_.push_back(std::move(evidence));
}

std::string Diagnosis::right_side(const Evidence& evidence) const {
    return evidence.by_mechanism ? right_candidate_ : "the reference";
}

std::string Diagnosis::sentence(const Held& held, const Evidence& evidence) const {
    if (!held.does.empty())
        return fmt::format("matches a {} that {}", evidence.by_mechanism ? "mechanism" : "port",
                           held.does);
    if (!evidence.columns.releases_only)
        return factor_sentence(signals[0], held.port.factor, right_side(evidence));
    return fmt::format("each release is {:.12g} times {}", held.port.factor, right_side(evidence));
}

bool Diagnosis::try_hypothesis(const Hypothesis& port, const std::string& does,
                               std::size_t least_spikes) {
    std::vector<Evidence*> explained;
    std::vector<const Evidence*> others;
    std::size_t spikes = 0;
    for (Evidence& evidence : evidence_) {
        if (evidence.trial && evidence.trial->reproduces(port)) {
            explained.push_back(&evidence);
            spikes += evidence.scenario->spike_count();
        } else {
            others.push_back(&evidence);
        }
    }
    if (spikes < least_spikes) return false;
    for (const Method method : {Method::fixed, Method::continuous}) {
        const auto with_method = [&](const Evidence* e) {
            return e->scenario->run.method == method;
        };
        const auto found = std::ranges::find_if(explained, with_method);
        if (found == explained.end()) continue;
        const auto refutes = [&](const Evidence* e) {
            return e->can_refute(**found) && e->affected_by(port);
        };
        if (std::ranges::any_of(others, refutes)) return false;
    }
    if (explained.empty()) return false;
    held_.push_back({port, does});
    for (Evidence* evidence : explained) evidence->name(sentence(held_.back(), *evidence));
    of_the_clock_ = of_the_clock_ || is_of_the_clock(port.fault);
    return true;
}

void Diagnosis::try_factor(double Parameters::*parameter, std::string_view name) {
    const Evidence* clearest = nullptr;
    for (const Evidence& evidence : evidence_) {
        const bool small = evidence.scenario->run.samples() * evidence.scenario->synapses.size() <=
                           most_fitted_samples;
        if (evidence.unexplained() && evidence.witness && evidence.responds &&
            (small || parameter == nullptr) &&
            (clearest == nullptr || evidence.error > clearest->error)) {
            clearest = &evidence;
        }
    }
    if (clearest == nullptr) return;
    const double best = clearest->trial->best_factor(parameter);
    if (!std::isfinite(best) || !clearest->trial->reproduces({Fault::none, best, parameter}))
        return;
    // Some factor on a parameter fits any one or two responses, and one on the weights any release.
    const std::size_t least_spikes = parameter != nullptr              ? 4
                                     : clearest->columns.releases_only ? 2
                                                                       : 0;
    for (int digits = 1; digits <= 17; ++digits) {
        const Hypothesis port{Fault::none, with_digits(best, digits), parameter};
        const std::string does =
            parameter == nullptr
                ? ""
                : fmt::format("takes {} as {:.12g} times its value", name, port.factor);
        if (clearest->trial->reproduces(port) && try_hypothesis(port, does, least_spikes)) return;
    }
}

void Diagnosis::accept_trace_causes() {
    for (Evidence& evidence : evidence_) {
        if (!evidence.shown) continue;
        const std::string& claim = evidence.shown->claim;
        const auto refutes = [&](const Evidence& other) {
            return other.can_refute(evidence) && other.responds &&
                   !(other.shown && other.shown->claim == claim);
        };
        if (!claim.empty() && std::ranges::any_of(evidence_, refutes)) continue;
        evidence.name(evidence.shown->text);
        of_the_clock_ = of_the_clock_ || evidence.shown->of_the_clock;
    }
}

// Rounding cannot be reproduced, only bounded.
void Diagnosis::try_rounding() {
    for (Evidence& evidence : evidence_) {
        if (evidence.unexplained() && evidence.error < 1e-9 && evidence.trial->within_rounding()) {
            evidence.name(
                "NEURON's own rounding: here its i and v move as much when the last bits of g do, "
                "so other right code needs a wider --rtol");
        }
    }
    const bool unknown_fault = std::ranges::any_of(
        evidence_, [](const Evidence& e) { return e.unexplained() && e.witness; });
    const auto* digits =
        &*std::ranges::find(known_faults(), Fault::digits_lost, &KnownFault::fault);
    for (Evidence& evidence : evidence_) {
        const double loss = digit_loss(*evidence.scenario);
        if (loss == 0 || !evidence.unexplained()) continue;
        for (const Held& held : held_) {
            if (evidence.affected_by(held.port) && evidence.trial->reproduces(held.port, loss))
                evidence.name(sentence(held, evidence));
        }
        if (evidence.causes.empty() && !unknown_fault && evidence.trial->reproduces({}, loss))
            evidence.name(sentence({{}, std::string(digits->does)}, evidence));
    }
}

bool Diagnosis::name_causes(std::vector<Outcome>& outcomes) {
    for (const auto& [fault, does] : known_faults()) try_hypothesis({fault}, std::string(does));
    try_factor(nullptr, "");
    accept_trace_causes();
    for (const auto& [name, member] : parameter_fields) try_factor(member, name);
    try_rounding();

    // A simple scenario can fit several causes. It keeps those that fit the most others too.
    std::map<std::string, int> fits;
    for (const Evidence& evidence : evidence_) {
        for (const std::string& cause : evidence.causes) ++fits[cause];
    }
    bool unexplained = false, gives_numbers = false;
    for (const Evidence& evidence : evidence_) {
        int most = 0;
        for (const std::string& cause : evidence.causes) most = std::max(most, fits[cause]);
        for (const std::string& cause : evidence.causes) {
            if (fits[cause] == most) outcomes[evidence.outcome].causes.push_back(cause);
        }
        if (!evidence.witness || !evidence.responds ||
            evidence.scenario->run.method != Method::fixed)
            continue;
        unexplained = unexplained || evidence.unexplained();
        // Passing there shows that the port has NEURON's clock: with any spike for traces, and with
        // one off the grid for releases.
        const bool tests_clock =
            !evidence.columns.releases_only || off_the_grid(*evidence.scenario);
        gives_numbers = gives_numbers ||
                        (!evidence.trial && tests_clock && evidence.scenario->spike_count() > 1);
    }
    return of_the_clock_ || (unexplained && !gives_numbers);
}

}  // namespace tmgsyn
