#include "cli/report_files.hpp"

#include <cstdio>

#include <tmgsyn/error.hpp>

#include "report/formats.hpp"
#include "system/messages.hpp"

namespace tmgsyn::cli {

void declare(Flags& flags, Judging& judging) {
    flags.number("--rtol", judging.rtol, "Allowed error, relative to the reference's peak");
    flags.number("--atol", judging.atol, "Allowed error on top of that, in the signal's unit");
    flags.path("--json", judging.json, "Write the report as JSON");
    flags.path("--junit", judging.junit, "Write the report as JUnit XML");
    flags.path("--html", judging.html, "Write the report as one page, with plots");
}

Tolerance overridden(const Tolerance& tolerance, const Judging& judging) {
    return validated(
        Tolerance{judging.rtol.value_or(tolerance.rtol), judging.atol.value_or(tolerance.atol)});
}

ReportFiles::ReportFiles(const Judging& judging, const std::vector<std::filesystem::path>& inputs)
    : entries_{
          {judging.json, json_report}, {judging.junit, junit_report}, {judging.html, html_report}} {
    check_outputs({judging.json, judging.junit, judging.html}, inputs);
    std::erase_if(entries_, [](const Entry& entry) { return entry.path.empty(); });
    for (const Entry& entry : entries_) {
        if (entry.path == "-")
            throw BadInput("a report needs a file: standard output has the verdicts");
        files_.emplace_back(entry.path);
    }
}

void ReportFiles::write(const Report& report) {
    auto file = files_.begin();
    for (const Entry& entry : entries_) (file++)->write(entry.format(report));
    for (OutputFile& written : files_) written.commit();
    for (const Entry& entry : entries_) std::printf("report: %s\n", printable(entry.path).c_str());
}

}  // namespace tmgsyn::cli
