// Text with a train in each row or each column.
#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "files/spikes/formats.hpp"

namespace tmgsyn {
namespace {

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
                {Answer{{"trains", "all-rows"}}});
        }
        if (counting && rows_ > 2) {
            spikes_.warn("the first column counts the rows, and was read as spikes",
                         by_row_ ? std::vector<Answer>{Answer{{"trains", "id-rows"}}}
                                 : std::vector<Answer>{});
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

}  // namespace

SpikeSet spikes_by_position(const Table& start, std::string_view layout,
                            const ReadOptions& options) {
    return TrainsReader(start, layout, options).read();
}

std::optional<SpikeSet> spikes_with_units(const Table& start, const ReadOptions& options) {
    std::size_t widest = 0;
    Table table = start;
    const bool all_have_units = table.each_row_while([&] {
        const Tokens cells = with_units(table);
        widest = std::max(widest, filled_width(cells));
        return std::ranges::all_of(cells, [](std::string_view cell) {
            return cell.empty() || !number_and_unit(cell).second.empty();
        });
    });
    if (!all_have_units || widest == 0 || !start.header().empty()) return std::nullopt;
    return spikes_by_position(start, widest == 1 ? "columns" : "rows", options);
}

}  // namespace tmgsyn
