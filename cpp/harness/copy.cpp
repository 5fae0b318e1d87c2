#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "harness/diagnosis/faults.hpp"
#include "harness/experiments.hpp"

namespace tmgsyn {
namespace {

// Where the original is unsound, a copy may be right, or may do as the original does.
Pairing unsound_pairing(const Scenario& scenario, Traces own, Traces right) {
    const auto note = [&](std::string_view verdict) {
        return fmt::format("{}: {}", why_unsound(scenario), verdict);
    };
    Tolerance tolerance = scenario.tolerance;
    if (compare(own, right, tolerance).passed()) {
        return {std::move(own), std::move(right), tolerance,
                note("your file is right, where the original is unsound")};
    }

    Traces original;
    run_faulty(scenario, {Fault::original_formula}, [&](const Sample& sample) {
        original.add(sample);
        return true;
    });
    Traces masked = own;
    bool gives_nan = false;
    for (const Signal& signal : signals) {
        std::vector<double>& expected = original.*signal.values;
        std::vector<double>& actual = masked.*signal.values;
        for (std::size_t k = 0; k < expected.size(); ++k) {
            if (std::isfinite(expected[k])) continue;
            const bool both = !std::isfinite(actual[k]);
            expected[k] = both ? (actual[k] = 0) : (right.*signal.values)[k];
            gives_nan = gives_nan || both;
        }
    }
    // The same formula in another order loses as many digits, but not to the same bits.
    if (!compare(masked, original, tolerance).passed()) tolerance.rtol += digit_loss(scenario);
    if (!compare(masked, original, tolerance).passed()) {
        return {std::move(own), std::move(right), scenario.tolerance,
                note("your file is neither right nor like the original")};
    }
    return {.reference = std::move(masked),
            .candidate = std::move(original),
            .tolerance = tolerance,
            .note = note(gives_nan ? "your file gives NaN, as the original does"
                                   : "your file loses digits, as the original does"),
            .as_given = false};
}

std::string cause_of(Use use) {
    switch (use) {
        case Use::second_run:
            return "it keeps state from an earlier run, which finitialize does not reset";
        case Use::changed_between_runs:
            return "it depends on an earlier run with other parameters and weights";
        case Use::changed_after_init:
            return "it misses a parameter or dt that is set after finitialize";
        case Use::delayed:
            return "it differs when spikes come from a source, through a NetCon's delay";
        case Use::other_cell:
            return "it depends on its instances in another cell";
        case Use::warm:
            return "it depends on celsius";
        case Use::plain:
            break;
    }
    return {};
}

}  // namespace

std::optional<Pairing> runaway_pairing(const Scenario& scenario, Engine& reference,
                                       Engine& candidate) {
    if (scenario.run.method == Method::fixed || !reference.runs_any_scenario()) return std::nullopt;
    Scenario stepped = scenario;
    stepped.run.method = Method::fixed;
    Pairing pairing{.reference = reference.run(stepped),
                    .candidate = candidate.run(stepped),
                    .tolerance = scenario.tolerance,
                    .note = "run with a fixed step, since CVODE could not follow your file",
                    .as_given = false};
    const double limit = 1e6 * peak_of(pairing.candidate.g);
    const auto bounded = [&](double g) { return std::abs(g) <= limit; };
    if (std::ranges::all_of(pairing.reference.g, bounded)) return std::nullopt;
    return pairing;
}

Pairing copy_pairing(const Scenario& scenario, Pairing plain, Engine& reference,
                     Engine& candidate) {
    if (!reference.note(scenario).empty() && !why_unsound(scenario).empty()) {
        Scenario stepped = scenario;
        stepped.run.method = Method::fixed;  // CVODE cannot go on from a NaN
        std::optional<Traces> own = reference.run_unreplaced(stepped);
        if (!own) return plain;
        Pairing pairing = unsound_pairing(stepped, std::move(*own), candidate.run(stepped));
        if (scenario.run.method != Method::fixed) {
            pairing.note += "; run with a fixed step";
            pairing.as_given = false;
        }
        return pairing;
    }
    const auto agrees = [&](const Traces& own) {
        return compare(own, plain.candidate, plain.tolerance).passed();
    };
    if (scenario.run.use != Use::plain && reference.runs_any_scenario() &&
        !agrees(plain.reference)) {
        Scenario usual = scenario;
        usual.run.use = Use::plain;
        if (agrees(reference.run(usual))) plain.cause = cause_of(scenario.run.use);
    }
    return plain;
}

}  // namespace tmgsyn
