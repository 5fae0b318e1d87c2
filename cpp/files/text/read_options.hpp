#pragma once

#include <array>
#include <string>
#include <string_view>

namespace tmgsyn {

// What the user states about a file, as typed. An empty value leaves the matter to the file.
struct ReadOptions {
    std::string columns;  // a header to use in place of the file's: "id,time"
    std::string decimal;  // "point" or "comma"
    // For spike files only:
    std::string time_unit;
    std::string trains;  // "rows" or "columns": each is one train
    std::string ids;     // "0,3,10-19"
    std::string population;

    std::string prefix = "--";  // of the flags; empty where they are a scenario's keys

    // For messages: --time-unit s, or time_unit = "s".
    [[nodiscard]] std::string spelled(std::string key, std::string_view value) const;

    // Throws BadInput if a value is none of those allowed.
    void validate() const;
};

struct ReadSetting {
    std::string_view key;
    std::string ReadOptions::*value;
};

inline constexpr std::array<ReadSetting, 6> read_settings{{
    {"columns", &ReadOptions::columns},
    {"decimal", &ReadOptions::decimal},
    {"time_unit", &ReadOptions::time_unit},
    {"trains", &ReadOptions::trains},
    {"ids", &ReadOptions::ids},
    {"population", &ReadOptions::population},
}};

}  // namespace tmgsyn
