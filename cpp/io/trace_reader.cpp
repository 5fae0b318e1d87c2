#include <algorithm>
#include <charconv>
#include <sstream>

#include <fmt/core.h>

#include "io/messages.hpp"
#include "io/text_file.hpp"
#include "io/trace_file.hpp"

namespace tmgsyn {

Traces read_traces(const std::filesystem::path& path) {
    return located(path.string(), [&] {
        Traces traces;
        std::istringstream text(read_file(path));
        std::string line;
        std::getline(text, line);
        std::vector<std::vector<double>*> columns;
        std::istringstream header(line);
        for (std::string name; std::getline(header, name, ',');) {
            const auto* found = std::ranges::find(trace_columns, name, &Signal::name);
            if (found == trace_columns.end())
                throw BadInput(unknown_name("column", name, {"t", "g", "i", "v"}));
            columns.push_back(&(traces.*found->values));
        }
        for (int number = 2; std::getline(text, line); ++number) {
            const char* next = line.data();
            const char* end = next + line.size();
            for (std::vector<double>* column : columns) {
                const auto [stop, error] = std::from_chars(next, end, column->emplace_back());
                if (error != std::errc{} ||
                    (column == columns.back() ? stop != end : *stop != ',')) {
                    throw BadInput(
                        fmt::format("line {}: expected {} numbers", number, columns.size()));
                }
                next = stop + 1;
            }
        }
        if (traces.t.empty() || columns.size() < 2) {
            throw BadInput("it needs rows with t and at least one of g, i and v");
        }
        return traces;
    });
}

}  // namespace tmgsyn
