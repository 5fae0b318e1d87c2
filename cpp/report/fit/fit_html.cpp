// Fills page/fit.html and page/fit_cell.html. Everything put into them is escaped here.
#include <algorithm>
#include <functional>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "report/fit/findings.hpp"
#include "report/formats.hpp"
#include "report/plot.hpp"
#include "report/wording.hpp"

namespace tmgsyn {
namespace fit_findings {
namespace {

using Style = plot::Series::Style;

std::string table_rows(const Rows& rows) {
    std::string html;
    for (const auto& row : rows) {
        html += "<tr>";
        for (const std::string& cell : row)
            html += fmt::format("<{0}>{1}</{0}>", &row == rows.data() ? "th" : "td",
                                markup_escaped(cell));
        html += "</tr>\n";
    }
    return html;
}

// The data with the fit, and below them the residuals. Where the sweeps have different trains, a
// stimulus has a point for each.
std::string protocol_charts(const ProtocolFit& protocol, const std::string& unit) {
    const std::vector<MeanResponse>& means = protocol.means;
    const bool one_train = std::ranges::adjacent_find(means, std::greater_equal(),
                                                      &MeanResponse::stimulus) == means.end();
    const std::string title = protocol.name.empty() ? "all sweeps" : "protocol " + protocol.name;
    const std::string in_unit = unit.empty() ? "" : " (" + unit + ")";
    std::vector<double> times(means.size());
    std::ranges::transform(means, times.begin(), &MeanResponse::t);
    const std::string across = one_train && means.size() <= 12
                                   ? fmt::format("stimulus, at {:g} ms", fmt::join(times, ", "))
                                   : "stimulus";
    plot::Chart data{title, across, "amplitude" + in_unit, {}};
    plot::Chart residuals{title + ": residuals", "stimulus", "data - fit" + in_unit, {}};
    const char* label =
        std::ranges::max(means, {}, &MeanResponse::count).count > 1 ? "mean ± 2 SE" : "data";
    plot::Series measured{label, {}, Style::dots};
    plot::Series missed = measured;
    plot::Series fitted{
        "fit", {}, one_train ? Style::line_and_dots : Style::dots, plot::colours[1]};
    plot::Series zero{"", {}, Style::dashed, plot::colours[1]};
    for (const MeanResponse& m : means) {
        const auto x = static_cast<double>(m.stimulus + 1);
        const auto draw = [&](plot::Chart& chart, plot::Series& dots, double y) {
            dots.points.push_back({x, y});
            const double reach = 2 * m.standard_error;
            if (reach > 0) chart.series.push_back({"", {{x, y - reach}, {x, y + reach}}});
        };
        draw(data, measured, m.mean);
        draw(residuals, missed, m.mean - m.fitted);
        fitted.points.push_back({x, m.fitted});
        zero.points.push_back({x, 0});
    }
    std::ranges::sort(zero.points);
    data.series.insert(data.series.end(), {measured, fitted});
    residuals.series.insert(residuals.series.end(), {zero, missed});
    return plot::svg_chart(data) + plot::svg_chart(residuals);
}

std::string cell_section(const CellFit& result, const FitSettings& settings) {
    using fmt::arg;
    std::string charts;
    for (const ProtocolFit& protocol : result.fit.protocols)
        charts += protocol_charts(protocol, settings.unit);
    const auto [hoc, python, scenario] = lines_to_paste(result.fit, settings);
    return fmt::format(
        fmt::runtime(page_part("fit_cell.html")),
        arg("name", markup_escaped(result.cell ? "Cell " + *result.cell : "Parameters")),
        arg("summary", summary(result.fit)),
        arg("parameters", table_rows(parameter_rows(result.fit, settings))),
        arg("remarks", html_items(remarks(result.fit))),
        arg("protocols", table_rows(protocol_rows(result.fit))), arg("charts", charts),
        arg("hoc", hoc.lines), arg("python", python.lines), arg("scenario", scenario.lines));
}

}  // namespace
}  // namespace fit_findings

std::string fit_html(const FitReport& report) {
    std::string sections;
    for (const CellFit& result : report.fits)
        sections += fit_findings::cell_section(result, report.settings);
    std::vector<std::string> refused;
    for (const auto& [cell, reason] : report.refused)
        refused.push_back(fmt::format("cell {}: {}", cell, reason));
    return fmt::format(fmt::runtime(page_part("fit.html")),
                       fmt::arg("style", page_part("style.css")),
                       fmt::arg("source", markup_escaped(report.source)),
                       fmt::arg("refused", html_items(refused)), fmt::arg("sections", sections));
}

}  // namespace tmgsyn
