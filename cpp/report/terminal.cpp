#include "report/terminal.hpp"

#include <fmt/core.h>

#include "io/messages.hpp"

namespace tmgsyn {

void print_heading(const Report& report) {
    fmt::print("{} against {}\n", printable(report.candidate), printable(report.reference));
}

void print_outcome(const Outcome& outcome) {
    const Comparison& comparison = outcome.comparison;
    const SignalResult* worst = comparison.worst();
    fmt::print("{}  {:<30} error {:.2g} in {}  tolerance {:g}  {}{}\n",
               comparison.passed() ? "pass" : "FAIL", printable(outcome.name),
               worst->relative_error(), worst->name, comparison.tolerance.rtol, comparison.mismatch,
               outcome.note);
}

void print_summary(const Report& report) {
    fmt::print("{} passed, {} failed\n", report.outcomes.size() - report.failures(),
               report.failures());
}

}  // namespace tmgsyn
