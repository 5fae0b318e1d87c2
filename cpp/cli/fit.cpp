#include <cstdio>
#include <map>
#include <memory>
#include <optional>

#include <fmt/format.h>

#include "cli/subcommands.hpp"
#include "files/amplitudes/amplitude_file.hpp"
#include "report/fit/fit_report.hpp"
#include "system/messages.hpp"
#include "system/output_file.hpp"

namespace tmgsyn::cli {
namespace {

struct FitOptions {
    std::string file;
    AmplitudeOptions table;
    std::vector<std::string> times;
    std::vector<std::string> settings;  // NAME=VALUE
    std::string unit;
    std::optional<double> driving_force;
    std::string json;
    std::string html;
};

std::map<std::string, double> fit_values(const std::vector<std::string>& settings) {
    std::map<std::string, double> values;
    for (const std::string& setting : settings) {
        const std::size_t sign = setting.find('=');
        if (sign == std::string::npos)
            throw BadInput(fmt::format("--set takes NAME=VALUE, got '{}'", setting));
        const std::string name = setting.substr(0, sign);
        values[name] = parse_number("--set " + name, setting.substr(sign + 1));
    }
    return values;
}

// A cell that cannot be fitted does not cost the others their results.
void fit_cells(const AmplitudeTable& table, FitReport& report) {
    for (const RecordedCell& cell : table.cells) {
        try {
            report.fits.push_back({cell.name, fit(cell.sweeps, report.settings.held)});
        } catch (const BadInput& error) {
            if (table.cells.size() == 1) throw;
            report.refused.push_back({cell.name.value_or(""), error.what()});
            continue;
        }
        const std::string text =
            fit_text(report.fits.back(), report.settings, table.cells.size() == 1);
        fmt::print("{}{}", report.fits.size() > 1 ? "\n" : "", text);
        std::fflush(stdout);
    }
}

bool fit_file(FitOptions& options) {
    check_outputs({options.json, options.html}, {options.file});
    if (options.json == "-" || options.html == "-")
        throw BadInput("a report needs a file: standard output has the table");
    std::optional<OutputFile> json;
    std::optional<OutputFile> html;
    if (!options.json.empty()) json.emplace(options.json);
    if (!options.html.empty()) html.emplace(options.html);

    const std::map<std::string, double> values = fit_values(options.settings);
    FitReport report{options.file, located("--set", [&] { return FitSettings(values); })};
    for (const std::string& time : options.times)
        options.table.times.push_back(parse_number("--times", time));
    const AmplitudeTable table = read_amplitudes(options.file, options.table);
    notice(fmt::format("{}: read as {}", options.file, table.understood));
    report.settings.set_unit(options.unit.empty() ? table.unit : options.unit,
                             options.driving_force);
    located(options.file, [&] { fit_cells(table, report); });

    if (!report.fits.empty()) {
        if (json) json->write(fit_json(report));
        if (html) html->write(fit_html(report));
        if (json) json->commit();
        if (html) html->commit();
    }
    if (report.refused.empty()) return true;
    std::string reasons;
    for (const auto& [cell, reason] : report.refused)
        reasons += fmt::format("\n  cell {}: {}", printable(cell), reason);
    throw BadInput(fmt::format("{}: no fit for {}{}", options.file,
                               counted(report.refused.size(), "cell"), reasons));
}

}  // namespace

Action fit_command(Flags& flags) {
    const auto options = std::make_shared<FitOptions>();
    AmplitudeOptions& table = options->table;
    flags.path("amplitudes", options->file, "A table with a row for each stimulus, or each sweep")
        .required();
    flags.list("--set", options->settings, "Hold a parameter, as in tau_facil=0 or tau_1=0");
    flags.number("--driving-force", options->driving_force, "v - e in mV; gives the weight in µS");
    flags.text("--unit", options->unit, "pA|nA|nS|...", "Of the amplitudes; default: the file's");
    flags.path("--json", options->json, "Write the fits as JSON");
    flags.path("--html", options->html, "Write the fits as one page, with plots");
    flags.list("--times", options->times, "Of the columns, if a row is a sweep: 0,50,100")
        .split_at(',');
    flags.list("--columns", table.columns, "Titles from the left, as in sweep,t,skip,amplitude")
        .split_at(',');
    flags.text("--time-unit", table.reading.time_unit, "s|ms|us",
               "Default: the file's, or else ms");
    flags.text("--decimal", table.reading.decimal, "point|comma", "The decimal mark");
    return [options] { return fit_file(*options); };
}

}  // namespace tmgsyn::cli
