// Fills the templates in page/. Everything put into them is escaped here.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "files/text/text_file.hpp"
#include "report/formats.hpp"
#include "report/plot.hpp"
#include "report/wording.hpp"
#include "system/installation.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

using fmt::arg;

std::string margin(const Comparison& comparison) {
    const SignalResult* worst = comparison.worst();
    if (worst == nullptr || !comparison.mismatch.empty() || !std::isfinite(worst->error))
        return "none";
    if (worst->error == 0) return "exact";
    return comparison.passed() ? fmt::format("{:.3g}× below", 1 / worst->load())
                               : fmt::format("{:.3g}× above", worst->load());
}

// A port that is right falls along a straight line; one with other equations levels off.
std::string convergence_chart(const Report& report) {
    plot::Chart chart{"Error against the exact solution", "dt (ms)", "error / peak", {}, true};
    for (const Outcome& outcome : report.outcomes) {
        if (!outcome.convergence) continue;
        const std::size_t number = chart.series.size();
        plot::Series& series = chart.series.emplace_back();
        series.label = outcome.name;
        series.style = number < plot::colours.size() ? plot::Series::Style::line_and_dots
                                                     : plot::Series::Style::dashed;
        series.colour = plot::colours[number % plot::colours.size()];
        for (const auto& [dt, error] : outcome.convergence->runs)
            series.points.push_back({dt, std::max(error, 1e-17)});
    }
    return chart.series.empty() ? "" : plot::svg_chart(chart);
}

}  // namespace

std::string page_part(const char* name) {
    const std::filesystem::path path = data_folder() / "report" / name;
    return located(path.string(), [&] { return read_file(path); });
}

std::string html_items(const std::vector<std::string>& lines) {
    std::string html;
    for (const std::string& line : lines) {
        if (!line.empty()) html += "<li>" + markup_escaped(line) + "</li>";
    }
    return html;
}

std::string html_report(const Report& report) {
    std::vector<const Outcome*> order;
    order.reserve(report.outcomes.size());
    for (const Outcome& outcome : report.outcomes) order.push_back(&outcome);
    std::ranges::stable_sort(order, {}, [](const Outcome* outcome) {
        return std::pair(outcome->comparison.passed(), !outcome->shrunk);
    });

    const std::string row = page_part("row.html");
    const std::string section = page_part("section.html");
    std::string rows;
    std::string sections;
    int number = 0;
    for (const Outcome* outcome : order) {
        const Comparison& comparison = outcome->comparison;
        const char* state = comparison.passed() ? "pass" : "FAIL";
        const std::string name = markup_escaped(outcome->name);
        rows += fmt::format(fmt::runtime(row), arg("number", ++number), arg("state", state),
                            arg("name", name), arg("signals", compared_signals(comparison)),
                            arg("error", worst_error(comparison)),
                            arg("tolerance", tolerance_text(comparison.tolerance)),
                            arg("margin", margin(comparison)));
        const std::string remarks = html_items({remark(*outcome)}) +
                                    (comparison.passed() ? "" : html_items(explanation(*outcome)));
        sections += fmt::format(fmt::runtime(section), arg("number", number), arg("state", state),
                                arg("name", name), arg("remarks", remarks),
                                arg("figure", svg_figure(outcome->sketch, outcome->name)));
    }

    std::vector<std::string> problems = default_changes(report);
    problems.push_back(report.stopped);
    problems.push_back(report.in_common);
    std::vector<std::string> causes;
    for (const Outcome* outcome : order) {
        if (!outcome->comparison.passed() &&
            std::ranges::count(causes, likely_cause(*outcome)) == 0) {
            causes.push_back(likely_cause(*outcome));
        }
    }
    const std::string verdict = fmt::format(
        "{}{} of {} passed", report.passed() ? "" : "Failed: ", order.size() - report.failures(),
        counted(order.size(), "scenario"));
    return fmt::format(
        fmt::runtime(page_part("page.html")), arg("style", page_part("style.css")),
        arg("state", report.passed() ? "pass" : "FAIL"), arg("verdict", verdict),
        arg("title", markup_escaped(title(report))), arg("answer", markup_escaped(answer(report))),
        arg("measure", error_measure(report)), arg("chart", convergence_chart(report)),
        arg("provenance", html_items(provenance(report))),
        arg("problems", html_items(problems) + html_items(causes)), arg("rows", rows),
        arg("sections", sections));
}

}  // namespace tmgsyn
