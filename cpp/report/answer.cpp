// The report's last line.
#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "report/wording.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

constexpr const char* skip_singular = "--skip 'singular-*' leaves those out";

std::string why_it_differs(const Report& report) {
    std::vector<std::string> causes;
    bool unexplained = false;
    for (const Outcome& outcome : report.outcomes) {
        if (outcome.comparison.passed()) continue;
        const std::string cause = fmt::to_string(fmt::join(outcome.causes, ", or "));
        unexplained = unexplained || cause.empty();
        if (!cause.empty() && std::ranges::count(causes, cause) == 0) causes.push_back(cause);
    }
    if (causes.empty()) return ", for a reason that is not among those known";
    return fmt::format(": {}{}", fmt::join(causes, "; "),
                       unexplained ? "; and there is more that this does not explain" : "");
}

std::string how_it_converges(const Report& report) {
    std::optional<double> order;
    std::string precision;
    double remaining = 0;
    for (const Outcome& outcome : report.outcomes) {
        if (!outcome.convergence) continue;
        if (const auto own = outcome.convergence->order)
            order = std::min(order.value_or(*own), *own);
        if (precision.empty()) precision = outcome.convergence->precision;
        remaining = std::max(remaining, outcome.comparison.worst()->relative_error());
    }
    return fmt::format(", {}{}; the error left at dt = 0 is {:.1g}",
                       order ? fmt::format("to order {:.1f} in dt", *order) : "at any dt",
                       precision.empty() ? "" : ", in " + precision, remaining);
}

std::string scope_of(const Report& report) {
    return report.chosen_scenarios
               ? fmt::format("in {}, ", counted(report.outcomes.size(), "scenario"))
               : "";
}

std::string answer_on_copy(const Report& report) {
    if (report.failures() == 0 && report.stood_in > 0) {
        return fmt::format(
            "cannot tell, since a recording does not show your file in {} where the original is "
            "unsound; run it in NEURON",
            counted(report.stood_in, "scenario"));
    }
    if (report.failures() == 0) {
        return scope_of(report) + "the original's equations" +
               (report.changed_defaults().empty() ? "" : ", with other defaults");
    }
    if (report.misnamed) return "cannot tell yet, since " + report.identity;
    if (report.identity.empty()) return "not the original" + why_it_differs(report);
    const bool named = std::ranges::any_of(
        report.outcomes, [](const Outcome& outcome) { return !outcome.causes.empty(); });
    return fmt::format("not the original{}; {}", named ? why_it_differs(report) : "",
                       report.identity);
}

std::string answer_on_port(const Report& report) {
    if (report.failures() == 0) return scope_of(report) + "the port gives NEURON's numbers";
    return "the port does not give NEURON's numbers" + why_it_differs(report) +
           (report.another_clock ? ". It may be right on a clock of its own: --converge asks that"
                                 : "");
}

std::string answer_on_equations(const Report& report) {
    if (report.failures() == 0)
        return scope_of(report) + "the port solves the same equations" + how_it_converges(report);
    std::string doubt;
    bool ordinary_pass = false;
    for (const Outcome& outcome : report.outcomes) {
        const bool ordinary = !outcome.name.starts_with("singular-");
        if (outcome.comparison.passed()) {
            ordinary_pass = ordinary_pass || ordinary;
        } else if (outcome.convergence && !outcome.convergence->doubt.empty()) {
            if (doubt.empty()) doubt = outcome.convergence->doubt;
        } else if (ordinary) {
            return "the port does not solve the same equations" + why_it_differs(report);
        }
    }
    if (!doubt.empty()) return "cannot tell, since " + doubt;
    return fmt::format("the port {}fails where the original is unsound too{}. {}",
                       ordinary_pass ? "solves the same equations, but " : "",
                       why_it_differs(report), skip_singular);
}

}  // namespace

std::string answer(const Report& report) {
    if (report.question == Question::own_engine) return {};
    if (report.question != Question::copy && report.stopped.starts_with("singular-")) {
        return fmt::format(
            "cannot tell yet, since the run ended in a scenario where the original is unsound too. "
            "{}",
            skip_singular);
    }
    if (!report.stopped.empty()) return report.identity;
    if (report.failures() == 0 && report.no_spikes)
        return "cannot tell, since no scenario has a spike";
    if (report.question == Question::copy) return answer_on_copy(report);
    return report.question == Question::port ? answer_on_port(report) : answer_on_equations(report);
}

}  // namespace tmgsyn
