#include "cli/report_files.hpp"

#include <cstdio>

#include <tmgsyn/error.hpp>

#include "report/formats.hpp"
#include "system/messages.hpp"

namespace tmgsyn::cli {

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
