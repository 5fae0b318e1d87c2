#include <algorithm>

#include <fmt/format.h>

#include "report/fit/findings.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

std::string aligned_rows(const fit_findings::Rows& rows) {
    std::vector<std::size_t> widths(rows[0].size());
    for (const auto& row : rows) {
        for (std::size_t k = 0; k < row.size(); ++k)
            widths[k] = std::max(widths[k], printable(row[k]).size());
    }
    std::string text;
    for (const auto& row : rows) {
        for (std::size_t k = 0; k < row.size(); ++k)
            text += fmt::format("  {:{}}", printable(row[k]), widths[k]);
        text.resize(text.find_last_not_of(' ') + 1);
        text += '\n';
    }
    return text;
}

}  // namespace

std::string fit_text(const CellFit& result, const FitSettings& settings, bool with_lines_to_paste) {
    std::string text =
        fmt::format("{}{}\n\n{}\n{}\n", result.cell ? "cell " + printable(*result.cell) + ": " : "",
                    fit_findings::summary(result.fit),
                    aligned_rows(fit_findings::parameter_rows(result.fit, settings)),
                    aligned_rows(fit_findings::protocol_rows(result.fit)));
    for (const std::string& remark : fit_findings::remarks(result.fit))
        text += "- " + remark + '\n';
    if (!with_lines_to_paste) return text;
    if (!settings.conductance)
        text += "- for the weight in µS, give --driving-force, and amplitudes in pA or nA\n";
    for (const auto& [language, lines] : fit_findings::lines_to_paste(result.fit, settings))
        text += fmt::format("\n{}:\n{}", language, lines);
    return text;
}

}  // namespace tmgsyn
