#include <memory>

#include <fmt/format.h>

#include "cli/inputs.hpp"
#include "cli/report_files.hpp"
#include "cli/subcommands.hpp"
#include "files/trace_file.hpp"
#include "harness/diagnosis/diagnosis.hpp"
#include "harness/resample.hpp"
#include "report/terminal.hpp"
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

bool compare_files(const Compare& options) {
    const Tolerance tolerance = overridden({}, options.judging);
    ReportFiles files(options.judging, {options.reference, options.candidate});
    const Traces reference = announced_traces(options.reference, options.reading_reference);
    Traces candidate = announced_traces(options.candidate, options.reading_candidate);
    std::string obstacle;
    if (options.interpolate) {
        obstacle = interpolation_obstacle(reference, candidate, tolerance);
        if (obstacle.empty()) candidate = interpolated(reference, candidate);
    }

    Report report;
    report.reference = options.reference;
    report.candidate = options.candidate;
    Outcome& outcome = report.outcomes.emplace_back();
    outcome.name = std::filesystem::path(options.candidate).filename();
    outcome.comparison = compare(reference, candidate, tolerance);
    if (!obstacle.empty()) outcome.comparison.mismatch = obstacle;
    if (options.interpolate && obstacle.empty()) outcome.note = "interpolated";
    if (!report.passed() && obstacle.empty()) {
        outcome.causes = diagnose_traces(reference, candidate, tolerance, "the reference");
    }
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

    print_heading(report);
    print_outcome(outcome);
    print_summary(report);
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
                   "Each column as t, g, i, v or skip, with any unit, as in t_s,g_nS");
        flags.text(prefix + "decimal", reading.decimal, "point|comma", "The decimal mark");
    };
    add_reading("--reference-", options->reading_reference);
    add_reading("--candidate-", options->reading_candidate);
    declare(flags, options->judging);
    return [options] { return compare_files(*options); };
}

}  // namespace tmgsyn::cli
