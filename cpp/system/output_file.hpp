#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "system/cleanup.hpp"

namespace tmgsyn {

// A file that appears whole, on commit, or not at all; until then an earlier file stays as it is.
// "-" is standard output. That, a device and a pipe are written directly.
// Every failure is a std::system_error that names the path.
class OutputFile {
public:
    explicit OutputFile(std::filesystem::path path);
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    void write(std::string_view bytes);
    void commit();

private:
    void open_draft();
    [[noreturn]] void fail() const;

    std::filesystem::path path_;
    std::filesystem::path target_;  // path_ with links followed
    std::filesystem::path draft_;   // empty when writing directly
    bool replaces_ = false;         // an earlier file
    int descriptor_ = -1;
    std::optional<Cleanup> removal_;
};

void write_file(const std::filesystem::path& path, std::string_view bytes);

// Throws BadInput if an output is one of the inputs or another output, by any name.
// Empty paths are passed over.
void check_outputs(const std::vector<std::filesystem::path>& outputs,
                   const std::vector<std::filesystem::path>& inputs);

}  // namespace tmgsyn
