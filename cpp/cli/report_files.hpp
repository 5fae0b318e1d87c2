#pragma once

#include <filesystem>
#include <list>
#include <vector>

#include "cli/flags.hpp"
#include "harness/outcome.hpp"
#include "system/output_file.hpp"

namespace tmgsyn::cli {

struct Judging {
    std::optional<double> rtol;
    std::optional<double> atol;
    std::string json;
    std::string junit;
    std::string html;
};

void declare(Flags& flags, Judging& judging);

// The tolerance with --rtol and --atol applied.
Tolerance overridden(const Tolerance& tolerance, const Judging& judging);

// The files of --json, --junit and --html. They are opened first, so that a bad path is refused
// before a long run and not after it.
class ReportFiles {
public:
    ReportFiles(const Judging& judging, const std::vector<std::filesystem::path>& inputs);
    void write(const Report& report);

private:
    struct Entry {
        std::string path;
        std::string (*format)(const Report&);
    };

    std::vector<Entry> entries_;
    std::list<OutputFile> files_;
};

}  // namespace tmgsyn::cli
