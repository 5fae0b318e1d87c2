// Spikes in text.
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

bool only_digits(std::string_view cell) {
    return !cell.empty() && cell.find_first_not_of("0123456789") == std::string_view::npos;
}

// The cells of a row, with a unit that a space has cut off joined to its number again.
Tokens with_units(const Table& row) {
    Tokens cells;
    for (const std::string_view cell : row.cells()) {
        if (cells.empty() || row.keeps_empty_cells() || row.number_in(cell) || !counts_time(cell)) {
            cells.push_back(cell);
        } else {
            cells.back() = {cells.back().data(), cell.data() + cell.size()};
        }
    }
    return cells;
}

// An id and its times, where a cell may hold a list: 10.5,30.1 or [10.5 30.1].
Tokens with_lists(const Table& row) {
    const char* marks = row.number_in("1,5") ? " \t[]" : " \t[],";
    Tokens words;
    for (std::string_view cell : row.cells()) {
        const bool is_name =
            words.empty() && !only_digits(cell.substr(0, cell.find_first_of(marks)));
        if (is_name) words.push_back(std::exchange(cell, {}));
        while (!cell.empty()) {
            const std::size_t end = std::min(cell.find_first_of(marks), cell.size());
            if (end > 0) words.push_back(cell.substr(0, end));
            cell.remove_prefix(std::min(end + 1, cell.size()));
        }
    }
    return words;
}

// Whether the header says that the first column holds no times, and the first row agrees.
bool starts_with_labels(Table table, bool by_row) {
    const Columns& header = table.header();
    const bool ids =
        by_row && header.size() > 1 && (header[0].role == Role::id || header[0].role == Role::site);
    if ((!ids && !has_row_index(header)) || table.each_row_while([] { return false; }))
        return false;
    return !table.cells().empty() && is_whole(table.try_number(0).value_or(0));
}

// Each row or each column is a train. Empty cells and NaN pad the short ones.
class TrainsReader {
public:
    TrainsReader(const Table& start, std::string_view layout, const ReadOptions& options)
        : table_(start),
          spikes_(options),
          layout_(layout),
          by_row_(layout != "columns"),
          labelled_(layout == "id-rows" || starts_with_labels(start, by_row_)) {}

    SpikeSet read() {
        spikes_.format = by_row_ ? "one train a row" : "one train a column";
        if (labelled_) spikes_.format += by_row_ ? " after its id" : " after the row numbers";
        std::size_t spaced = 0;
        std::size_t first_blank = 0;
        bool counting = !labelled_;  // the first column goes 0, 1, 2 or 1, 2, 3
        double last = 0;
        table_.each_row([&] {
            const std::size_t blanks = table_.line().blanks_above;
            if (blanks > 0 && spaced++ == 0) first_blank = table_.line().number - blanks;
            for (std::size_t k = 0; k < blanks && layout_ == "all-rows" && !labelled_; ++k) {
                spikes_.train(spikes_.population(), static_cast<double>(rows_++));
            }
            if (rows_ > 0 && !table_.cells().empty() && names_a_total(table_.cells()[0])) {
                spikes_.pass_total(table_);
                return;
            }
            read_row();
            const double first = table_.cells().empty() ? NAN : table_.try_number(0).value_or(NAN);
            counting = counting && (rows_ == 0 ? first == 0 || first == 1 : first == last + 1);
            last = first;
            ++rows_;
        });
        const bool double_spaced = spaced > 1 && spaced + 1 >= rows_;
        if (layout_ == "rows" && !labelled_ && spaced > 0 && !double_spaced && rows_ > 1) {
            spikes_.warn(
                fmt::format("line {} is blank, and was not taken for a silent train", first_blank),
                {trains_answer("all-rows")});
        }
        if (counting && rows_ > 2) {
            spikes_.warn(
                "the first column counts the rows, and was read as spikes",
                by_row_ ? std::vector<Answer>{trains_answer("id-rows")} : std::vector<Answer>{});
        }
        if (!padded_.empty()) {
            spikes_.warn(padded_ + ": a 0 after later times was read as a spike; pad with NaN");
        }
        return std::move(spikes_);
    }

private:
    SpikeSet::Train& labelled_train(std::string_view id) {
        if (!ids_.insert(id).second)
            throw BadInput(fmt::format("the id {} stands twice", cited(id)));
        if (const auto number = table_.number_in(id)) {
            return spikes_.train(spikes_.population(), *number);
        }
        require_label(table_, 0);
        return spikes_.train(spikes_.population(), std::string(id));
    }

    void read_row() {
        const Tokens cells = layout_ == "id-rows" ? with_lists(table_) : with_units(table_);
        if (rows_ == 0) width_ = cells.size();
        if (!by_row_ && !table_.keeps_empty_cells() && cells.size() != width_) {
            throw BadInput(
                "spaces do not show which cell is empty; part the cells by commas or tabs");
        }
        if (cells.empty()) return;
        const auto numbered = [&](std::size_t id) {
            return &spikes_.train(spikes_.population(), static_cast<double>(id));
        };
        SpikeSet::Train* train = !by_row_    ? nullptr
                                 : labelled_ ? &labelled_train(cells[0])
                                             : numbered(rows_);
        const std::size_t first = labelled_ ? 1 : 0;
        for (std::size_t k = first; k < cells.size(); ++k) {
            if (cells[k].empty() || std::isnan(table_.number_in(cells[k]).value_or(0))) continue;
            if (!by_row_) train = numbered(k - first);
            if (!train->chosen) continue;
            const double time = spikes_.time_in(table_, k, cells[k]);
            if (time == 0 && !train->times.empty() && train->times.back() > 0 && padded_.empty()) {
                padded_ = table_.place();
            }
            spikes_.add(*train, time, [&] { return table_.place(); });
        }
    }

    Table table_;
    SpikeSet spikes_;
    std::string_view layout_;
    bool by_row_;
    bool labelled_;
    std::size_t rows_ = 0;
    std::size_t width_ = 0;
    std::set<std::string_view> ids_;
    std::string padded_;  // where a 0 first followed a later time
};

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
    GridHints hints{[&] { return TrainsReader(start, "rows", options).read(); },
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
    bool all_with_units = true;
    std::string padded;
    Table table = start;
    table.each_row([&] {
        const std::size_t width = filled_width(table.cells());
        if (!split_at_thousands(table.cells())) {
            thousands = false;
        } else if (table.cells()[1].starts_with('0') && padded.empty()) {
            padded = table.place() + ": " + cited(table.line().text);
        }
        if (all_with_units) {
            all_with_units = std::ranges::all_of(with_units(table), [](std::string_view cell) {
                return cell.empty() || !number_and_unit(cell).second.empty();
            });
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
    if (all_with_units && hints.header.empty() && !grid.values.empty()) {  // as Neo writes them
        table = start;
        const bool one_column =
            table.each_row_while([&] { return filled_width(with_units(table)) == 1; });
        return TrainsReader(start, one_column ? "columns" : "rows", options).read();
    }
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
    if (!options.trains.empty()) return TrainsReader(start, options.trains, options).read();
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

// Rows that a quote has joined, and a last number that has lost digits.
void warn_of_damage(Table table, std::string_view text, SpikeSet& spikes) {
    if (text.ends_with('\n') && text.find('"') == std::string_view::npos) return;
    std::string joined;
    std::size_t rows = 0;
    std::size_t usual = 0;  // decimals at the end of a row; 0 if they vary
    std::size_t last = 0;
    table.each_row([&] {
        const std::string_view row = table.line().text;
        if (joined.empty() && row.find('\n') != std::string_view::npos) joined = table.place();
        if (rows > 0) usual = rows == 1 || usual == last ? last : 0;
        const std::size_t mark = row.find_last_not_of("0123456789");
        const bool decimals =
            mark < row.size() && mark > 0 && row[mark] == (table.number_in("1,5") ? ',' : '.');
        last = decimals ? row.size() - mark - 1 : 0;
        ++rows;
    });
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
    warn_of_damage(table, text, spikes);
    return spikes;
}

}  // namespace tmgsyn
