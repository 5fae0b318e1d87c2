#include "cli/inputs.hpp"
#include "cli/report_files.hpp"
#include "harness/diagnosis.hpp"
#include "io/trace_file.hpp"
#include "report/terminal.hpp"

namespace tmgsyn::cli {

bool compare(const Compare& options) {
    const Tolerance tolerance = overridden({}, options.judging);
    ReportFiles files(options.judging, {options.reference, options.candidate});
    const Traces reference = read_traces(options.reference);
    const Traces candidate = read_traces(options.candidate);

    Report report;
    report.reference = options.reference;
    report.candidate = options.candidate;
    Outcome& outcome = report.outcomes.emplace_back();
    outcome.name = std::filesystem::path(options.candidate).filename();
    outcome.comparison = compare(reference, candidate, tolerance);
    if (!report.passed())
        outcome.causes = diagnose_traces(reference, candidate, tolerance, "the reference");
    if (!options.judging.html.empty())
        outcome.sketch = sketch_comparison(reference, candidate, outcome.comparison);

    print_heading(report);
    print_outcome(outcome);
    print_summary(report);
    files.write(report);
    return report.passed();
}

}  // namespace tmgsyn::cli
