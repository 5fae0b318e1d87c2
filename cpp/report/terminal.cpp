#include "report/terminal.hpp"

#include <cstdio>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "report/wording.hpp"
#include "system/messages.hpp"

namespace tmgsyn {

void print_heading(const Report& report) {
    fmt::print("{}\n", title(report));
    for (const std::string& line : provenance(report)) fmt::print("{}\n", line);
    fmt::print("errors are relative to the reference's peak\n\n");
    std::fflush(stdout);
}

void print_outcome(const Outcome& outcome) {
    const Comparison& comparison = outcome.comparison;
    fmt::print("{}  {:<28} error {:<13} tolerance {}{}\n", comparison.passed() ? "pass" : "FAIL",
               printable(outcome.name), worst_error(comparison),
               tolerance_text(comparison.tolerance),
               outcome.note.empty() ? "" : "  (" + printable(outcome.note) + ")");
    if (!comparison.passed()) {
        for (const std::string& line :
             {first_difference(comparison, outcome.spike), passing_tolerance(comparison)}) {
            if (!line.empty()) fmt::print("      {}\n", line);
        }
    }
    std::fflush(stdout);
}

void print_summary(const Report& report) {
    std::map<std::string, std::vector<const Outcome*>> by_cause;
    std::map<std::string, std::size_t, std::greater<>> compared;
    for (const Outcome& outcome : report.outcomes) {
        if (!outcome.comparison.passed()) by_cause[likely_cause(outcome)].push_back(&outcome);
        ++compared[compared_signals(outcome.comparison)];
    }
    for (const auto& [cause, outcomes] : by_cause) {
        fmt::print("\n{} ({})\n", cause,
                   outcomes.size() == 1 ? printable(outcomes[0]->name)
                                        : counted(outcomes.size(), "scenario"));
        for (const Outcome* outcome : outcomes) {
            if (outcome->shrunk)
                fmt::print("  {}\n", fmt::join(shrunk_case(*outcome->shrunk), "\n  "));
        }
    }
    fmt::print("\n");
    for (const std::string& line : default_changes(report)) fmt::print("FAIL  {}\n", line);
    for (const auto& [names, count] : compared) {
        fmt::print("compared {} in {}\n", names.empty() ? "nothing" : names,
                   counted(count, "scenario"));
    }
    const std::size_t other_failures =
        (report.changed_defaults().empty() ? 0 : 1) + (report.stopped.empty() ? 0 : 1);
    fmt::print("{} passed, {} failed\n", report.outcomes.size() - report.failures(),
               report.failures() + other_failures);
    std::fflush(stdout);
}

}  // namespace tmgsyn
