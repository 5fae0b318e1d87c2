// Tables of recorded amplitudes. docs/fit.md has the layouts.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <tmgsyn/fit.hpp>

#include "files/text/read_options.hpp"

namespace tmgsyn {

// What the user states. An empty value leaves the matter to the file.
struct AmplitudeOptions {
    ReadOptions reading;               // its decimal and time_unit
    std::vector<std::string> columns;  // titles in place of the file's, from the left
    std::vector<double> times;         // of the columns, where a row is a sweep
};

struct RecordedCell {
    std::optional<std::string> name;
    std::vector<Sweep> sweeps;
};

struct AmplitudeTable {
    std::vector<RecordedCell> cells;
    std::string unit;        // of the amplitudes, as written
    std::string understood;  // for the user
};

AmplitudeTable read_amplitudes(const std::filesystem::path& path, const AmplitudeOptions& options);

}  // namespace tmgsyn
