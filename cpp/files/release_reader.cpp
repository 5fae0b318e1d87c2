#include <algorithm>
#include <cmath>
#include <cstdint>

#include <fmt/format.h>

#include "files/text/table.hpp"
#include "files/text/text_file.hpp"
#include "files/trace_file.hpp"

namespace tmgsyn {
namespace {

std::optional<TraceTable> parse_releases(std::string_view text) {
    TraceTable result;
    result.traces.releases_only = true;
    const bool one_line = text.find_first_not_of(" \n", text.find('\n')) == std::string_view::npos;
    if (one_line && has_word(text, "synapse") && has_word(text, "stream")) return result;

    Table table(text, {}, 2);
    const Columns& columns = table.columns();
    const auto titled = [](std::string_view name) {
        return [name](const TableColumn& column) { return lower_case(column.title) == name; };
    };
    const auto is_trace = [](const TableColumn& column) {
        return column.role == Role::g || column.role == Role::i || column.role == Role::v;
    };
    if (std::ranges::none_of(columns, titled("release")) || std::ranges::any_of(columns, is_trace))
        return std::nullopt;

    const auto the_column = [&](const auto& is_it) {
        if (std::ranges::count_if(columns, is_it) != 1) {
            throw BadInput(
                "releases need each of the columns t, synapse, stream and release once, and it "
                "has " +
                titles_of(columns));
        }
        return static_cast<std::size_t>(std::ranges::find_if(columns, is_it) - columns.begin());
    };
    const std::size_t t =
        the_column([](const TableColumn& column) { return column.role == Role::time; });
    const std::size_t synapse = the_column(titled("synapse"));
    const std::size_t stream = the_column(titled("stream"));
    const std::size_t release = the_column(titled("release"));
    const int power = power_between(columns[t].unit, time_axis.unit);
    const auto index = [&](std::size_t column) {
        const double value = table.number(column);
        if (!(value >= 0 && value <= UINT32_MAX && value == std::floor(value)))
            throw BadInput(fmt::format("{} counts from 0, got {}", columns[column].title, value));
        return static_cast<std::uint32_t>(value);
    };

    std::vector<Event>& events = result.traces.events;
    table.each_row([&] {
        const double time = times_ten_to(table.number(t), power);
        if (!std::isfinite(time)) throw BadInput(fmt::format("t must be finite, got {}", time));
        events.push_back(
            {{time, index(synapse), index(stream)}, {.x = table.number(release), .u = 1}});
    });
    std::ranges::stable_sort(events, {}, [](const Event& event) { return event.arrival.t; });
    Columns unused;
    for (std::size_t k = 0; k < columns.size(); ++k) {
        if (k != t && k != synapse && k != stream && k != release) unused.push_back(columns[k]);
    }
    if (!unused.empty()) result.unused = titles_of(unused);
    return result;
}

}  // namespace

std::optional<TraceTable> read_release_table(const std::filesystem::path& path) {
    return located(path.string(), [&]() -> std::optional<TraceTable> {
        std::string start = lower_case(file_start(path));
        std::erase(start, '\0');  // of UTF-16
        if (start.find("release") == std::string::npos) return std::nullopt;
        return parse_releases(decoded(read_file(path)));
    });
}

}  // namespace tmgsyn
