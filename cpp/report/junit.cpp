#include <fmt/format.h>
#include <fmt/ranges.h>

#include "report/formats.hpp"
#include "report/wording.hpp"

namespace tmgsyn {
namespace {

// A <failure> or an <error>: the first line is its message.
std::string problem(std::string_view kind, const std::vector<std::string>& lines) {
    return fmt::format(R"(<{0} message="{1}">{2}</{0}>)", kind, markup_escaped(lines.front()),
                       markup_escaped(fmt::to_string(fmt::join(lines, "\n"))));
}

std::string test_case(std::string_view name, double seconds, const std::string& content) {
    return fmt::format(
        "  <testcase classname=\"tmgsyn\" name=\"{}\" time=\"{:.3f}\">{}</testcase>\n",
        markup_escaped(name), seconds, content);
}

std::string property(std::string_view name, std::string_view value) {
    return fmt::format("   <property name=\"{}\" value=\"{}\"/>\n", name, markup_escaped(value));
}

}  // namespace

std::string junit_report(const Report& report) {
    std::string properties =
        property("reference", report.reference) + property("candidate", report.candidate);
    if (report.mechanism) {
        properties += property("mechanism", report.mechanism->name) +
                      property("mod_sha256", report.mechanism->sha256);
    }
    if (const std::string line = answer(report); !line.empty())
        properties += property("answer", line);
    if (report.seed) properties += property("seed", std::to_string(*report.seed));
    for (const std::string& note : report.notes) properties += property("note", note);

    std::string cases;
    for (const Outcome& outcome : report.outcomes) {
        const Comparison& comparison = outcome.comparison;
        const std::string figures = fmt::format(
            "compared {}; error {}; tolerance {}\n{}", compared_signals(comparison),
            worst_error(comparison), tolerance_text(comparison.tolerance), remark(outcome));
        cases += test_case(outcome.name, outcome.seconds,
                           (comparison.passed() ? "" : problem("failure", explanation(outcome))) +
                               "<system-out>" + markup_escaped(figures) + "</system-out>");
    }
    const std::size_t changed = report.changed_defaults().empty() ? 0 : 1;
    const std::size_t errors = report.stopped.empty() ? 0 : 1;
    if (changed > 0) cases += test_case("defaults", 0, problem("failure", default_changes(report)));
    if (errors > 0) cases += test_case("engines", 0, problem("error", {report.stopped}));
    const std::string counts =
        fmt::format(R"(tests="{}" failures="{}" errors="{}")",
                    report.outcomes.size() + changed + errors, report.failures() + changed, errors);
    return fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n <testsuite name=\"tmgsyn\" "
        "{0}>\n"
        "  <properties>\n{1}  </properties>\n{2} </testsuite>\n</testsuites>\n",
        counts, properties, cases);
}

}  // namespace tmgsyn
