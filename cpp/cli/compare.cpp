#include <memory>

#include <fmt/format.h>

#include "cli/inputs.hpp"
#include "cli/report_files.hpp"
#include "cli/subcommands.hpp"
#include "files/trace_file.hpp"
#include "harness/diagnosis/trace_diagnosis.hpp"
#include "harness/resample.hpp"
#include "report/terminal.hpp"
#include "report/wording.hpp"
#include "system/messages.hpp"

namespace tmgsyn::cli {
namespace {

struct Compare {
    std::string reference;
    std::string candidate;
    ReadOptions reading_reference;
    ReadOptions reading_candidate;
    bool interpolate = false;
    Judging judging;
};

Traces announced_traces(const std::string& path, const ReadOptions& options) {
    TraceTable table = read_trace_table(path, options);
    notice(path + ": " + table.understood);
    return std::move(table.traces);
}

bool same_axis(const Comparison& comparison, const Traces& candidate) {
    return comparison.samples == candidate.t.size() && !comparison.signals.front().first;
}

// The outcome is that of the overlap, and a candidate that covers no more fails.
void add_shortfall(const std::string& shortfall, Outcome& outcome) {
    Comparison& comparison = outcome.comparison;
    const bool agrees = comparison.passed();
    if (agrees || comparison.samples == 0)
        outcome.causes = {"the runs start or end at other times"};
    comparison.mismatch = shortfall + "; " +
                          (comparison.samples == 0 ? "no sample lies in the overlap"
                           : agrees                ? "the overlap agrees"
                                    : "in the overlap, " + first_difference(comparison, {}));
}

bool compare_files(const Compare& options) {
    const Tolerance tolerance = overridden({}, options.judging);
    ReportFiles files(options.judging, {options.reference, options.candidate});
    Traces reference = announced_traces(options.reference, options.reading_reference);
    Traces candidate = announced_traces(options.candidate, options.reading_candidate);
    const std::string obstacle =
        options.interpolate ? interpolation_obstacle(reference, candidate) : "";
    std::string shortfall;
    if (options.interpolate && obstacle.empty()) {
        Traces shared = overlap(reference, candidate, tolerance);
        if (shared.t.size() < reference.t.size()) {
            shortfall = fmt::format(
                "the candidate covers only {} to {} ms of the reference's {} to {} ms",
                candidate.t.front(), candidate.t.back(), reference.t.front(), reference.t.back());
        }
        reference = std::move(shared);
        candidate = interpolated(reference, candidate);
    }

    Report report;
    report.reference = options.reference;
    report.candidate = options.candidate;
    Outcome& outcome = report.outcomes.emplace_back();
    outcome.name = std::filesystem::path(options.candidate).filename();
    // Samples at other times must not be set against each other.
    outcome.comparison = obstacle.empty() ? compare(reference, candidate, tolerance)
                                          : Comparison{tolerance, reference.t.size(), obstacle, {}};
    if (options.interpolate && obstacle.empty()) outcome.note = "interpolated";
    if (!report.passed() && obstacle.empty() && !reference.t.empty()) {
        if (const auto cause = diagnose_traces(reference, candidate, tolerance, "the reference"))
            outcome.causes = {cause->text};
    }
    if (!shortfall.empty()) add_shortfall(shortfall, outcome);
    const bool way_out = !outcome.causes.empty() && outcome.comparison.passing_rtol();
    if (!way_out && !options.interpolate && !same_axis(outcome.comparison, candidate)) {
        const std::string lead = outcome.causes.empty() ? "" : outcome.causes[0] + ", so ";
        outcome.causes = {
            lead +
            fmt::format("the time axes differ{}; --interpolate compares at the reference's times",
                        has_doubled_samples(reference) || has_doubled_samples(candidate)
                            ? ", and some times stand twice, as CVODE records them at each event"
                            : "")};
    }
    if (!options.judging.html.empty())
        outcome.sketch = sketch_comparison(reference, candidate, outcome.comparison);

    print_now(heading_text(report) + outcome_text(outcome) + summary_text(report));
    files.write(report);
    return report.passed();
}

}  // namespace

Action compare_command(Flags& flags) {
    const auto options = std::make_shared<Compare>();
    flags.path("reference", options->reference, "A table of t and any of g, i, v").required();
    flags.path("candidate", options->candidate, "Another").required();
    flags.toggle("--interpolate", options->interpolate,
                 "Interpolate the candidate at the reference's times");
    const auto add_reading = [&](const std::string& prefix, ReadOptions& reading) {
        reading.prefix = prefix;
        flags.text(prefix + "columns", reading.columns, "LIST",
                   "Each column as t, g, i, v, id or skip, with any unit, as in t_s,g_nS");
        flags.text(prefix + "ids", reading.ids, "ID", "The cell, in a file that has several");
        flags.text(prefix + "decimal", reading.decimal, "point|comma", "The decimal mark");
    };
    add_reading("--reference-", options->reading_reference);
    add_reading("--candidate-", options->reading_candidate);
    declare(flags, options->judging);
    return [options] { return compare_files(*options); };
}

}  // namespace tmgsyn::cli
