// Spikes in text: which layout is it?
#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "files/spikes/formats.hpp"
#include "scenario/limits.hpp"

namespace tmgsyn {
namespace {

Answer trains_answer(const char* layout) { return {{"trains", layout}}; }

// Digits alone, above cells that all have decimals, may be titles: pandas writes 0,1,2. Passes
// over them where that is sure. Returns a warning, or nothing.
std::string pass_header_of_numbers(Table& start, const ReadOptions& options) {
    Table table = start;
    if (!table.header().empty() || table.each_row_while([] { return false; })) return {};
    const Table below = table;
    const Tokens titles(below.cells().begin(),
                        below.cells().begin() + static_cast<long>(filled_width(below.cells())));
    if (titles.empty() || !std::ranges::all_of(titles, only_digits)) return {};
    const std::size_t base = titles[0] == "0" ? 0 : 1;
    bool counting = true;
    for (std::size_t k = 0; k < titles.size(); ++k) {
        counting = counting && titles[k] == std::to_string(base + k);
    }
    const bool from_zero = counting && base == 0;
    if (titles.size() == 1 && !from_zero) return {};
    std::set<std::size_t> plain;  // the columns with a cell that has no decimals
    bool point_zero = false;      // so the writer would have put 0.0 for a time
    std::size_t rows = 0;
    const bool decimals = table.each_row_while([&] {
        for (std::size_t k = 0; k < std::min(titles.size(), table.cells().size()); ++k) {
            if (only_digits(table.cells()[k])) plain.insert(k);
            point_zero = point_zero || table.cells()[k].ends_with(".0");
        }
        ++rows;
        return plain.size() < (from_zero ? titles.size() : 1);
    });
    const bool may_be_ids = rows == 1 && titles.size() > 2 && options.trains.empty();
    if (!decimals || rows == 0 || may_be_ids) return {};
    if (counting && !from_zero && titles.size() > 2 && options.trains.empty() &&
        options.columns.empty()) {
        throw Doubt(below.place() + " may be a header of numbers, or a train",
                    {trains_answer("columns"), trains_answer("rows")}, options);
    }
    if (from_zero ? table.keeps_empty_cells() || titles.size() > 2 || point_zero
                  : counting && options.trains == "columns") {
        start = below;
        return below.place() + " was taken for a header of numbers; give a time there decimals";
    }
    if (!counting && options.trains != "columns" && titles.size() <= 2) return {};
    return below.place() + " was read as spikes; take it out if it is a header of numbers";
}

// Nobody pads a time with zeros, so 1,020.5 is hardly the id 1 and the time 020.5.
bool split_at_thousands(const Tokens& cells) {
    return cells.size() == 2 && cells[1].find_first_of(".,") == 3 && cells[0].size() <= 3 &&
           only_digits(cells[0]) && cells[0][0] != '0' && cells[0].data()[cells[0].size()] == ',';
}

SpikeSet spikes_without_names(const Table& start, const ReadOptions& options, bool id_first) {
    if (auto spikes = spikes_with_units(start, options)) return std::move(*spikes);
    GridHints hints{[&] { return spikes_by_position(start, "rows", options); },
                    id_first,
                    false,
                    start.header(),
                    {}};
    NumberGrid grid;
    grid.place = [&](std::size_t row) {
        Table again = start;
        again.each_row_while([&] { return row-- > 0; });
        return again.place();
    };
    bool thousands = true;
    std::string padded;
    Table table = start;
    table.each_row([&] {
        const std::size_t width = filled_width(table.cells());
        if (!split_at_thousands(table.cells())) {
            thousands = false;
        } else if (table.cells()[1].starts_with('0') && padded.empty()) {
            padded = table.place() + ": " + cited(table.line().text);
        }
        for (std::size_t k = 0; k < width; ++k) {
            const auto number = table.try_number(k);
            if (!number && hints.obstacle.empty()) {
                hints.obstacle = table.place() + ": " + table.complaint(k, table.cells()[k]);
            }
            grid.values.push_back(number.value_or(NAN));
        }
        if (width > 0) grid.starts.push_back(grid.values.size());
        limits::check("spikes", static_cast<double>(grid.rows()), limits::spikes);
    });
    const Answer one_number = columns_answer({"time"});
    if (!padded.empty() && hints.header.empty()) {
        throw Doubt(padded + " may be one number with a thousands mark",
                    {one_number, columns_answer({"id", "time"})}, options);
    }
    SpikeSet spikes = spikes_in_grid(grid, options, hints);
    if (thousands) spikes.warn("each comma may be a thousands mark", {one_number});
    return spikes;
}

// "0 10,30" and "1 12,55": no id stands twice, and the numbers around each comma ascend.
bool commas_may_part_times(Table table) {
    std::set<std::string_view> ids;
    return !table.keeps_empty_cells() && table.number_in("1,5") && table.each_row_while([&] {
        const Tokens& cells = table.cells();
        if (cells.size() != 2 || !only_digits(cells[0]) || !ids.insert(cells[0]).second)
            return false;
        const Tokens times = tokens_of(cells[1], ',');
        return times.size() == 1 || (times.size() == 2 && label_before(times[0], times[1]));
    });
}

SpikeSet spikes_in_layout(const Table& start, const ReadOptions& options, bool id_first) {
    if (!options.trains.empty()) return spikes_by_position(start, options.trains, options);
    const Columns& columns = start.columns();
    const Answer lists{{"trains", "id-rows"}, {"decimal", "point"}};
    const bool stated = !options.columns.empty();
    if (!stated && options.decimal.empty() && commas_may_part_times(start)) {
        throw Doubt("the commas may mark decimals, or part the times of a list",
                    {lists, {{"decimal", "comma"}}}, options);
    }
    if (columns.empty()) return spikes_without_names(start, options, id_first);
    std::optional<SpikeSet> spikes;
    try {
        spikes = spikes_by_name(start, options);
    } catch (const Doubt&) {
        throw;
    } catch (const BadInput& error) {
        if (stated || columns.size() != 2 || columns[0].role != Role::id) throw;
        throw Doubt(error.what(), {lists}, options);
    }
    if (!spikes && stated) throw BadInput("none of the stated columns is the time");
    if (!spikes) return spikes_without_names(start, options, id_first);
    if (!stated && options.decimal.empty() && columns.size() == 1 && start.number_in("1,5") &&
        has_word(columns[0].title, "spike spikes") && columns[0].unit.empty()) {
        spikes->warn("the header may be a title, and each comma may part two columns",
                     {columns_answer({"time", "id"}), columns_answer({"id", "time"})});
    }
    return std::move(*spikes);
}

// Rows that a quote has joined, points that may part thousands, and a last number cut short.
void warn_of_damage(Table table, std::string_view text, const ReadOptions& options,
                    SpikeSet& spikes) {
    const bool semicolons = table.separator() == ';' && !table.number_in("1,5");
    if (text.ends_with('\n') && !semicolons && text.find('"') == std::string_view::npos) return;
    bool points = false;
    std::string joined;
    std::size_t rows = 0;
    std::size_t usual = 0;  // decimals at the end of a row; 0 if they vary
    std::size_t last = 0;
    table.each_row([&] {
        const std::string_view row = table.line().text;
        if (joined.empty() && row.find('\n') != std::string_view::npos) joined = table.place();
        points =
            points || (semicolons && std::ranges::any_of(table.cells(), [&](std::string_view cell) {
                           return cell.find('.') != std::string_view::npos && table.number_in(cell);
                       }));
        if (rows > 0) usual = rows == 1 || usual == last ? last : 0;
        const std::size_t mark = row.find_last_not_of("0123456789");
        const bool decimals =
            mark < row.size() && mark > 0 && row[mark] == (table.number_in("1,5") ? ',' : '.');
        last = decimals ? row.size() - mark - 1 : 0;
        ++rows;
    });
    if (points && options.decimal.empty())
        spikes.warn("the points may mark thousands", {{{"decimal", "comma"}}});
    if (!joined.empty()) {
        spikes.warn(joined + ": a quoted cell goes on in the next line, which so holds no spike");
    }
    if (!text.ends_with('\n') && rows > 3 && usual > 1 && last < usual) {
        spikes.warn(table.place() +
                    " has fewer decimals than all others, and no line end; is the file cut short?");
    }
}

// Whether two stated columns lie in the text as two rows.
bool stated_on_its_side(std::string_view text, const ReadOptions& options) {
    TextLines lines(text);
    const auto row = lines.next_row();
    return stated_columns(options.columns).size() == 2 && row && lines.next_row() &&
           !lines.next_row() &&
           filled_width(tokens_of(row->text, separator_in(row->text, ";|,"))) > 2;
}

}  // namespace

SpikeSet spikes_in_table(std::string_view text, const ReadOptions& options, bool id_first) {
    const bool on_its_side = stated_on_its_side(text, options);
    ReadOptions for_table = options;
    if (on_its_side) for_table.columns.clear();
    // The title that NEURON's raster plots take, above a time and an id in each row.
    if (text.starts_with("/scatter") && options.columns.empty() && options.trains.empty()) {
        for_table.columns = "time,id";
    }
    Table table(text, for_table);
    const std::string header_warning = pass_header_of_numbers(table, options);
    SpikeSet spikes = on_its_side ? spikes_without_names(table, options, id_first)
                                  : spikes_in_layout(table, options, id_first);
    spikes.format = table.description() + ", " + spikes.format;
    if (spikes.unit.empty()) spikes.unit = table.remarked_unit();
    if (!table.remark_on_counts().empty()) {
        spikes.counts_hint = "it says " + cited(table.remark_on_counts());
    }
    if (!header_warning.empty()) spikes.warn(header_warning);
    warn_of_damage(table, text, options, spikes);
    return spikes;
}

}  // namespace tmgsyn
