#include "report/wording.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "system/messages.hpp"

namespace tmgsyn {
namespace {

// Above this, a check would pass a U that is off by 0.1 %.
constexpr double widest_advised_rtol = 2e-4;

}  // namespace

std::string error_measure(const Report& report) {
    if (report.question == Question::equations)
        return "errors are those left at dt = 0, relative to the exact peak";
    return report.question == Question::copy ? "errors are relative to your file's peak"
                                             : "errors are relative to the reference's peak";
}

std::string remark(const Outcome& outcome) {
    std::vector<std::string> parts{printable(outcome.note)};
    if (const auto& convergence = outcome.convergence) {
        if (convergence->order) parts.push_back(fmt::format("order {:.1f}", *convergence->order));
        parts.push_back(convergence->precision);
    }
    std::erase(parts, "");
    return fmt::to_string(fmt::join(parts, "; "));
}

std::string title(const Report& report) {
    if (report.question == Question::copy)
        return printable("your file in " + report.reference + " against the original, as " +
                         report.candidate + " has it");
    return printable(report.candidate + " against " + report.reference);
}

std::vector<std::string> provenance(const Report& report) {
    std::vector<std::string> lines;
    if (report.mechanism) {
        lines.push_back(printable(fmt::format("mechanism {}, SHA-256 {}", report.mechanism->name,
                                              report.mechanism->sha256)));
    }
    if (report.seed) lines.push_back(fmt::format("random cases from seed {}", *report.seed));
    for (const std::string& note : report.notes) lines.push_back(printable(note));
    return lines;
}

std::vector<std::string> default_changes(const Report& report) {
    std::vector<std::string> lines;
    for (const auto& [name, expected, found] : report.changed_defaults()) {
        lines.push_back(fmt::format("the default of {} is {}, where the original has {}", name,
                                    found, expected));
    }
    return lines;
}

std::string worst_error(const Comparison& comparison) {
    const SignalResult* worst = comparison.worst();
    if (worst == nullptr || worst->error == 0) return comparison.mismatch.empty() ? "0" : "unknown";
    return fmt::format("{:.2g} in {}", worst->relative_error(), worst->name);
}

std::string tolerance_text(const Tolerance& tolerance) {
    return tolerance.atol == 0 ? fmt::format("{}", tolerance.rtol)
                               : fmt::format("{} + {}", tolerance.rtol, tolerance.atol);
}

std::string compared_signals(const Comparison& comparison) {
    std::vector<std::string_view> names;
    for (const SignalResult& signal : comparison.signals) {
        if (signal.name != time_axis.name) names.push_back(signal.name);
    }
    return fmt::to_string(fmt::join(names, ", "));
}

std::string first_difference(const Comparison& comparison, const std::optional<Arrival>& spike) {
    const SignalResult* signal = comparison.first_to_differ();
    if (signal == nullptr || !comparison.mismatch.empty()) return comparison.mismatch;
    const Difference& at = *signal->first;
    std::string text =
        fmt::format("{}{} first differs at ",
                    signal->name == time_axis.name ? "another time axis: " : "", signal->name);
    if (!signal->per_stream())
        text += fmt::format("sample {}, t = {:.10g} ms{}", at.index, at.t, spike ? ", by " : "");
    if (spike)
        text += fmt::format("the spike at {} ms (synapse {}, stream {})", spike->t, spike->synapse,
                            spike->stream);
    return text + fmt::format(": {} {}, {} {}{}{}", comparison.sides.reference, at.reference,
                              comparison.sides.candidate, at.candidate,
                              signal->per_stream() ? "" : " ", signal->unit);
}

std::string likely_cause(const Outcome& outcome) {
    if (outcome.convergence && !outcome.convergence->doubt.empty())
        return outcome.convergence->doubt;
    if (outcome.causes.empty()) return "no known kind of mistake reproduces the trace";
    return fmt::format("likely cause: {}", fmt::join(outcome.causes, "; or: "));
}

std::string passing_tolerance(const Comparison& comparison) {
    const std::optional<double> rtol = comparison.passing_rtol();
    if (!rtol || *rtol <= 0 || *rtol > widest_advised_rtol) return {};
    const double unit = std::pow(10, std::floor(std::log10(*rtol)) - 1);  // rounded up to 2 digits
    return fmt::format("would pass with --rtol {:.2g}",
                       (std::floor(*rtol / unit + 1e-6) + 1) * unit);
}

std::vector<std::string> shrunk_case(const Shrunk& shrunk) {
    std::vector<std::string> lines{
        fmt::format("smallest failing case: {} in {} ms{}{}",
                    counted(shrunk.scenario.spike_count(), "spike"), shrunk.scenario.run.tstop,
                    shrunk.file.empty() ? "" : ", saved as ", printable(shrunk.file)),
        "there, " + first_difference(shrunk.comparison, shrunk.spike)};
    if (!shrunk.command.empty()) lines.push_back("run it again: " + printable(shrunk.command));
    return lines;
}

std::vector<std::string> explanation(const Outcome& outcome) {
    std::vector<std::string> lines{first_difference(outcome.comparison, outcome.spike),
                                   likely_cause(outcome), passing_tolerance(outcome.comparison)};
    if (outcome.shrunk) {
        for (std::string& line : shrunk_case(*outcome.shrunk)) lines.push_back(std::move(line));
    }
    std::erase(lines, "");
    return lines;
}

std::string markup_escaped(std::string_view text) {
    std::string result;
    for (const char c : printable_lines(text)) {
        if (std::string_view("&<>\"'\n\t").find(c) == std::string_view::npos) {
            result += c;
        } else {
            result += fmt::format("&#{};", static_cast<int>(c));
        }
    }
    return result;
}

}  // namespace tmgsyn
