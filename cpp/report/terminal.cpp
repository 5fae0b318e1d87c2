#include "report/terminal.hpp"

#include <cstdio>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "report/wording.hpp"
#include "system/messages.hpp"

namespace tmgsyn {

std::string heading_text(const Report& report) {
    std::string text = title(report) + '\n';
    for (const std::string& line : provenance(report)) text += line + '\n';
    return text + error_measure(report) + "\n\n";
}

std::string outcome_text(const Outcome& outcome) {
    const Comparison& comparison = outcome.comparison;
    const std::string note = remark(outcome);
    std::string text = fmt::format("{}  {:<28} error {:<13} tolerance {}{}\n",
                                   comparison.passed() ? "pass" : "FAIL", printable(outcome.name),
                                   worst_error(comparison), tolerance_text(comparison.tolerance),
                                   note.empty() ? "" : "  (" + note + ")");
    if (comparison.passed()) return text;
    for (const std::string& line :
         {first_difference(comparison, outcome.spike), passing_tolerance(comparison)}) {
        if (!line.empty()) text += fmt::format("      {}\n", line);
    }
    return text;
}

std::string summary_text(const Report& report) {
    std::map<std::string, std::vector<const Outcome*>> by_cause;
    std::map<std::string, std::size_t, std::greater<>> compared;
    for (const Outcome& outcome : report.outcomes) {
        if (!outcome.comparison.passed()) by_cause[likely_cause(outcome)].push_back(&outcome);
        ++compared[compared_signals(outcome.comparison)];
    }
    std::string text;
    for (const auto& [cause, outcomes] : by_cause) {
        text += fmt::format("\n{} ({})\n", cause,
                            outcomes.size() == 1 ? printable(outcomes[0]->name)
                                                 : counted(outcomes.size(), "scenario"));
        for (const Outcome* outcome : outcomes) {
            if (outcome->shrunk)
                text += fmt::format("  {}\n", fmt::join(shrunk_case(*outcome->shrunk), "\n  "));
        }
    }
    text += '\n';
    if (!report.in_common.empty()) text += report.in_common + '\n';
    for (const std::string& line : default_changes(report)) text += fmt::format("FAIL  {}\n", line);
    for (const auto& [names, count] : compared) {
        text += fmt::format("compared {} in {}\n", names.empty() ? "nothing" : names,
                            counted(count, "scenario"));
    }
    const std::size_t other_failures =
        (report.changed_defaults().empty() ? 0 : 1) + (report.stopped.empty() ? 0 : 1);
    return text + fmt::format("{} passed, {} failed\n", report.outcomes.size() - report.failures(),
                              report.failures() + other_failures);
}

std::string answer_text(const Report& report) {
    const std::string line = answer(report);
    return line.empty() ? "" : "answer: " + line + '\n';
}

void print_now(const std::string& text) {
    fmt::print("{}", text);
    std::fflush(stdout);
}

}  // namespace tmgsyn
