// Spikes in text.
#include <algorithm>

#include <fmt/format.h>

#include "files/spikes/formats.hpp"
#include "files/text/table.hpp"
#include "scenario/limits.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

// Whether a column holds what ids would: whole numbers that differ and do not just count the rows.
bool could_be_ids(Table table, std::size_t column) {
    bool constant = true;
    bool counting = column == 0 || table.columns()[column].role == Role::index;
    double first = 0;
    double row = 0;
    const bool whole = table.each_row_while([&] {
        const double value = table.try_number(column).value_or(-1);
        if (row == 0) first = value;
        constant = constant && value == first;
        counting = counting && first <= 1 && value == first + row;
        ++row;
        return is_whole(value);
    });
    return whole && !constant && !counting;
}

// The header as --columns would state it, with one column given this name.
std::string suggested_columns(const Columns& columns, std::size_t changed, std::string_view name) {
    std::string list;
    for (std::size_t k = 0; k < std::min<std::size_t>(columns.size(), 30); ++k) {
        const Role role = columns[k].role;
        list += k == 0 ? "" : ",";
        list += k == changed               ? name
                : role == Role::time       ? "time"
                : role == Role::id         ? "id"
                : role == Role::population ? "population"
                                           : "skip";
    }
    return list;
}

std::size_t time_column(const Columns& columns, const ReadOptions& options) {
    if (const auto time = find_column(columns, Role::time, options)) return *time;
    // Alone, or beside row numbers, a column of any name can only be the times.
    const bool alone = columns.size() == 1 || (columns.size() == 2 && columns[0].title.empty());
    if (alone && columns.back().role == Role::unknown) return columns.size() - 1;
    throw BadInput(fmt::format(
        "none of the columns {} is known as the time; name each, as in {}, or state {} if each is "
        "one train",
        titles_of(columns), options.spelled("columns", "time,id"),
        options.spelled("trains", "columns")));
}

std::optional<std::size_t> id_column(const Table& table, std::size_t time,
                                     const ReadOptions& options) {
    const Columns& columns = table.columns();
    if (const auto id = find_column(columns, Role::id, options)) return id;
    for (std::size_t k = 0; k < columns.size(); ++k) {
        const Role role = columns[k].role;
        if (lower_case(columns[k].title) == "i") return k;  // Brian's name for the id
        if (k == time || (role != Role::unknown && role != Role::index && role != Role::site))
            continue;
        if (columns[k].title.empty() || !could_be_ids(table, k)) continue;
        throw BadInput(fmt::format(
            "the column {} may hold ids; settle it with {} or {}", cited(columns[k].title),
            options.spelled("columns", suggested_columns(columns, k, "id")),
            options.spelled("columns", suggested_columns(columns, k, "skip"))));
    }
    return std::nullopt;
}

SpikeSet spikes_by_name(Table& table, const ReadOptions& options) {
    const Columns& columns = table.columns();
    const std::size_t time = time_column(columns, options);
    const auto id = id_column(table, time, options);
    const auto population = find_column(columns, Role::population, options);

    SpikeSet spikes;
    spikes.unit = columns[time].unit;
    spikes.format = "time in column " + cited(columns[time].title);
    if (id) spikes.format += ", id in " + cited(columns[*id].title);
    Columns unused;
    for (std::size_t k = 0; k < columns.size(); ++k) {
        if (k != time && k != id && k != population) unused.push_back(columns[k]);
    }
    if (!unused.empty()) spikes.format += ", not using " + titles_of(unused);

    auto current = spikes.populations.end();
    table.each_row([&] {
        const std::string_view name = population ? table.cells()[*population] : "";
        if (current == spikes.populations.end() || current->first != name) {
            current = spikes.populations.try_emplace(std::string(name)).first;
        }
        const double t = table.number(time);
        spikes.add(spikes.train(current->second, id ? table.number(*id) : 0), t);
    });
    return spikes;
}

// Short trains leave empty cells, so these are not read through a grid.
SpikeSet spikes_by_position(Table& table, bool by_row) {
    SpikeSet spikes;
    spikes.format = by_row ? "one train a row" : "one train a column";
    SpikeSet::Population& all = spikes.populations[""];
    std::size_t row = 0;
    std::size_t width = 0;
    table.each_row([&] {
        const Tokens& cells = table.cells();
        if (row == 0) width = cells.size();
        if (!by_row && !table.keeps_empty_cells() && cells.size() != width) {
            throw BadInput(
                "spaces do not show which cell is empty; part the cells by commas or tabs");
        }
        for (std::size_t k = 0; k < cells.size(); ++k) {
            if (cells[k].empty()) continue;
            spikes.add(spikes.train(all, static_cast<double>(by_row ? row : k)), table.number(k));
        }
        ++row;
    });
    return spikes;
}

// Nobody pads a time with zeros, so 1,020.5 is hardly the id 1 and the time 020.5.
bool split_at_thousands(const Tokens& cells) {
    return cells.size() == 2 && cells[1].starts_with('0') && cells[1].find_first_of(".,") == 3 &&
           cells[0].find_first_of(".,") == std::string_view::npos;
}

NumberGrid grid_of(Table& table, const ReadOptions& options) {
    NumberGrid grid;
    grid.place = [start = table](std::size_t row) {
        Table again = start;
        again.each_row_while([&] { return row-- > 0; });
        return again.place();
    };
    table.each_row([&] {
        const std::size_t width = filled_width(table.cells());
        if (split_at_thousands(table.cells())) {
            throw BadInput(
                fmt::format("{} and {} may be one number with a thousands mark; take the marks "
                            "out, or state {}",
                            cited(table.cells()[0]), cited(table.cells()[1]),
                            options.spelled("columns", "id,time")));
        }
        for (std::size_t k = 0; k < width; ++k) {
            if (grid.rows() == 0 && width > 1 && !table.cells()[k].empty() &&
                !table.try_number(k)) {
                throw BadInput(fmt::format(
                    "{} is not a number; if it belongs there, name each column, as in {}",
                    cited(table.cells()[k]), options.spelled("columns", "time,skip,id")));
            }
            grid.values.push_back(table.number(k));
        }
        if (width > 0) grid.starts.push_back(grid.values.size());
        limits::check("spikes", static_cast<double>(grid.rows()), limits::spikes);
    });
    return grid;
}

}  // namespace

SpikeSet spikes_in_table(std::string_view text, const ReadOptions& options, bool id_first) {
    Table table(text, options);
    SpikeSet spikes = !options.trains.empty() ? spikes_by_position(table, options.trains == "rows")
                      : !table.columns().empty()
                          ? spikes_by_name(table, options)
                          : spikes_in_grid(grid_of(table, options), options, id_first);
    spikes.format = table.description() + ", " + spikes.format;
    if (spikes.unit.empty()) spikes.unit = table.remarked_unit();
    return spikes;
}

}  // namespace tmgsyn
