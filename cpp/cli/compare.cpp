#include "cli/inputs.hpp"
#include "io/trace_file.hpp"
#include "report/terminal.hpp"

namespace tmgsyn::cli {

bool compare(const Compare& options) {
    const Tolerance tolerance = overridden({}, options.judging);
    Report report{options.reference, options.candidate, {}, {}};
    report.outcomes.push_back(
        {options.candidate, "",
         compare(read_traces(options.reference), read_traces(options.candidate), tolerance)});
    print_heading(report);
    print_outcome(report.outcomes.back());
    print_summary(report);
    return report.passed();
}

}  // namespace tmgsyn::cli
