#include "files/text/read_options.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "files/text/columns.hpp"
#include "system/messages.hpp"

namespace tmgsyn {

std::string ReadOptions::spelled(std::string key, std::string_view value) const {
    if (prefix.empty()) return fmt::format("{} = \"{}\"", key, value);
    std::ranges::replace(key, '_', '-');
    return fmt::format("{}{} {}", prefix, key, value);
}

void ReadOptions::validate() const {
    const auto allow = [&](const char* key, const std::string& value, bool valid,
                           std::string_view allowed) {
        if (value.empty() || valid) return;
        throw BadInput(fmt::format("{}: it must be {}", spelled(key, value), allowed));
    };
    allow("decimal", decimal, decimal == "point" || decimal == "comma", "point or comma");
    allow("trains", trains, trains == "rows" || trains == "columns", "rows or columns");
    allow("time_unit", time_unit, is_time_unit(time_unit), "s, ms or us");
    allow("trains", trains, columns.empty(), "given without " + spelled("columns", columns));
    located(spelled("columns", columns), [&] { stated_columns(columns); });
}

}  // namespace tmgsyn
