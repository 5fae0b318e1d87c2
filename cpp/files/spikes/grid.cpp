// Numbers with no names: which are times, and which are ids?
#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

#include <fmt/format.h>

#include "files/spikes/formats.hpp"

namespace tmgsyn {
namespace {

// An id that is negative or lost does not make a column one of times.
bool has_no_fraction(double value) { return !(value > std::floor(value)); }

class GridReader {
public:
    GridReader(const NumberGrid& grid, const ReadOptions& options, const GridHints& hints)
        : grid_(grid), options_(options), hints_(hints) {
        for (std::size_t row = grid.rows(); row-- > 0;) {
            widest_ = std::max(widest_, grid.width(row));
            if (grid.width(row) == 2) ++pairs_;
            if (grid.width(row) != grid.width(0)) odd_row_ = row;
        }
    }

    SpikeSet read() {
        if (!hints_.header.empty() && options_.columns.empty()) return under_header();
        const bool lying = !odd_row_ && grid_.rows() <= 2 && widest_ > 2;
        turned_ = lying && (hints_.is_array || (grid_.rows() == 2 && !options_.columns.empty()));
        if (!hints_.obstacle.empty()) refuse(hints_.obstacle);
        if (!options_.columns.empty()) return as_stated();
        if (odd_row_) return ragged(*odd_row_);
        if (lying && grid_.rows() == 2 && !turned_) turn_if_a_row_holds_ids();
        if (width() == 1) return as_table(0, {});
        return width() == 2 ? two_columns(0, hints_.id_first) : wide();
    }

private:
    [[nodiscard]] std::size_t rows() const { return turned_ ? widest_ : grid_.rows(); }
    [[nodiscard]] std::size_t width() const { return turned_ ? grid_.rows() : widest_; }

    [[nodiscard]] double at(std::size_t row, std::size_t column) const {
        if (turned_) std::swap(row, column);
        return column < grid_.width(row) ? grid_.at(row, column) : NAN;
    }

    template <class Test>
    [[nodiscard]] bool every_row(const Test& test) const {
        for (std::size_t row = 0; row < rows(); ++row) {
            if (!test(row)) return false;
        }
        return true;
    }

    [[nodiscard]] bool all_whole(std::size_t column) const {
        return every_row([&](std::size_t row) { return has_no_fraction(at(row, column)); });
    }

    template <class Order = std::less<>>
    [[nodiscard]] bool ascends(std::size_t column, Order order = {}) const {
        return every_row([&](std::size_t row) {
            return row == 0 || order(at(row - 1, column), at(row, column));
        });
    }

    // Whether the first column goes 0, 1, 2 or 1, 2, 3.
    [[nodiscard]] bool numbered() const {
        const double first = at(0, 0);
        return rows() > 1 && (first == 0 || first == 1) && every_row([&](std::size_t row) {
                   return at(row, 0) == first + static_cast<double>(row);
               });
    }

    [[nodiscard]] bool rows_ascend(std::size_t from = 0) const {
        const double* values = grid_.values.data();
        return every_row([&](std::size_t row) {
            return std::is_sorted(values + grid_.starts[row] + from,
                                  values + grid_.starts[row + 1]);
        });
    }

    // The columns that could be the time. Whole numbers beside fractions must ascend to be so.
    [[nodiscard]] Positions possible_times() const {
        Positions all;
        for (std::size_t k = 0; k < width(); ++k) {
            const bool named =
                k < hints_.header.size() &&
                (hints_.header[k].role != Role::unknown || hints_.header[k].title.empty());
            if (!named) all.push_back(k);
        }
        const auto whole = [&](std::size_t k) { return all_whole(k); };
        if (std::ranges::all_of(all, whole)) return all;
        std::erase_if(all, [&](std::size_t k) {
            return whole(k) && (rows() == 1 || !ascends(k) || (k == 0 && numbered()));
        });
        return all;
    }

    // Beside the time, a column with no fractions is part of the id.
    void add_tables(std::vector<Answer>& answers) const {
        constexpr std::size_t widest_table = 12;
        if (odd_row_ || width() > widest_table) return;
        for (std::size_t k = 0; k < width(); ++k) {  // a column with gaps is a short train
            const auto lost = [&](std::size_t row) { return std::isnan(at(row, k)); };
            if (!every_row(lost) && !every_row(std::not_fn(lost))) return;
        }
        const Positions times = possible_times();
        for (std::size_t n = 0; n < std::min<std::size_t>(times.size(), 4); ++n) {
            std::vector<std::string> names;
            for (std::size_t k = 0; k < width(); ++k) {
                names.emplace_back(k == times[n] ? "time" : all_whole(k) ? "id" : "skip");
            }
            const bool counts_rows = names[0] == "id" && numbered();
            const bool has_other_ids = std::ranges::count(names, "id") > 1;
            if (!counts_rows || !has_other_ids) answers.push_back(columns_answer(names));
            names[0] = "skip";
            if (counts_rows) answers.push_back(columns_answer(names));
        }
    }

    // The answers are tried on the file, and trains hold only if they ascend.
    [[noreturn]] void refuse(const std::string& question) {
        std::vector<Answer> answers;
        add_tables(answers);
        const bool counts = numbered() && !has_row_index(hints_.header);
        const bool has_ids = !columns_of(hints_.header, {Role::id, Role::site}).empty();
        if (!has_ids && width() > 1) {
            if (turned_ || !counts) answers.push_back({{"trains", "rows"}});
            if (!turned_ && !counts) answers.push_back({{"trains", "columns"}});
        }
        if (!turned_ && widest_ > 2 && all_whole(0) && !has_row_index(hints_.header)) {
            answers.push_back({{"trains", "id-rows"}});
        }
        throw Doubt(question, answers, options_);
    }

    // pandas writes a list of trains under the titles 0, 1, 2, with an index before each.
    SpikeSet under_header() {
        const Columns& header = hints_.header;
        const bool of_numbers = has_row_index(header) && header[1].title == "0";
        if (of_numbers && widest_ > 1 && (odd_row_ || !(all_whole(1) || all_whole(widest_ - 1))) &&
            hints_.obstacle.empty() && rows_ascend(1)) {
            return as_rows();
        }
        refuse(fmt::format("none of the columns {} is known as the time", titles_of(header)));
    }

    // The times of a train ascend, and ids need not.
    void turn_if_a_row_holds_ids() {
        turned_ = true;
        for (const std::size_t row : {0U, 1U}) {
            if (!all_whole(row)) continue;
            if (!ascends(row, std::less_equal())) return;
            if (!ascends(row) || (row == 0 && numbered() && !all_whole(1))) {
                refuse(fmt::format("{} may hold ids, titles or times", grid_.place(row)));
            }
            if (!all_whole(1 - row)) row_of_ids_ = row;
        }
        turned_ = false;
    }

    SpikeSet two_columns(std::size_t left, bool id_first) {
        const bool left_whole = all_whole(left);
        const bool right_whole = all_whole(left + 1);
        if (!left_whole && right_whole) return as_table(left, {left + 1});
        if (left_whole && id_first) return as_table(left + 1, {left});
        if (left_whole && right_whole) {
            refuse("two unnamed columns hold whole numbers, so either may be the time");
        }
        if (left_whole && left == 0 && rows() > 2 && numbered()) {
            refuse("the first column counts the rows, so it may hold ids or row numbers");
        }
        if (left_whole) return as_table(left + 1, {left});
        if (rows() == 1 && at(0, 0) <= at(0, 1)) return as_rows();
        refuse("two unnamed columns hold fractions, so neither is an id");
    }

    SpikeSet wide() {
        const bool may_have_ids = all_whole(0) || all_whole(1) || all_whole(2);
        if (width() == 3 && numbered() && all_whole(1) != all_whole(2))
            return two_columns(1, false);
        std::size_t leading_whole = 0;  // columns, as of trial, population and id before the time
        while (leading_whole < width() && all_whole(leading_whole)) ++leading_whole;
        const bool like_a_table = width() == 3 ? may_have_ids : leading_whole == width() - 1;
        if (!numbered() && rows_ascend() && (rows() == 1 || !like_a_table)) return rows_as_trains();
        if (rows() == 1 && width() > 3) return as_rows();
        refuse(fmt::format("it has {} unnamed columns", width()));
    }

    SpikeSet ragged(std::size_t odd_row) {
        const bool like_a_table = widest_ <= 2 || 2 * pairs_ > rows();
        const bool may_have_ids = all_whole(0) || all_whole(1);
        if (!like_a_table && !numbered() && (rows_ascend() || !may_have_ids)) {
            return rows_as_trains();
        }
        refuse(fmt::format(
            "{}: it has {} where the first row has {}, so mend it if this is a table",
            grid_.place(odd_row), counted(grid_.width(odd_row), "number"), grid_.width(0)));
    }

    SpikeSet rows_as_trains() {
        if (rows() > 1 && all_whole(0) && !std::ranges::all_of(grid_.values, has_no_fraction)) {
            refuse("every row starts with a whole number, which may be an id or a time");
        }
        return as_rows();
    }

    SpikeSet as_rows() {
        if (std::ranges::any_of(grid_.values, [](double value) { return std::isnan(value); })) {
            refuse("it has NaN, which may pad trains of different lengths");
        }
        SpikeSet spikes = hints_.as_rows();
        if (rows() > 1 && (!odd_row_ || !hints_.header.empty())) {
            spikes.warn("each row was read as a train, and the columns ascend too",
                        {{{"trains", "columns"}}});
        }
        if (row_of_ids_) {
            spikes.warn(grid_.place(*row_of_ids_) + " was read as a train, and may hold ids",
                        {{{"columns", *row_of_ids_ == 0 ? "id,time" : "time,id"}}});
        }
        return spikes;
    }

    SpikeSet as_stated() {
        const Columns columns = stated_columns(options_.columns);
        const auto time = find_column(columns, Role::time, options_);
        if (!time || columns.size() != width() || odd_row_ ||
            find_column(columns, Role::population, options_)) {
            throw BadInput(fmt::format("{} must name {} as time, id or skip, one of them as time",
                                       options_.spelled("columns", options_.columns),
                                       counted(width(), "column")));
        }
        const Positions ids = columns_of(columns, {Role::site, Role::id});
        SpikeSet spikes = as_table(*time, ids);
        spikes.unit = columns[*time].unit;
        spikes.measured = ids.size() + 1 < width();
        return spikes;
    }

    SpikeSet as_table(std::size_t time, const Positions& ids) {
        SpikeSet spikes(options_);
        spikes.format = fmt::format("{}time in column {}", turned_ ? "transposed, " : "", time + 1);
        for (const std::size_t id : ids) spikes.format += fmt::format(", id in column {}", id + 1);
        SpikeSet::Population& all = spikes.population();
        std::size_t row = 0;
        const auto place = [&] {
            return turned_ ? fmt::format("index {}", row) : grid_.place(row);
        };
        const auto train = [&]() -> SpikeSet::Train& {
            if (ids.size() < 2) return spikes.train(all, ids.empty() ? 0 : at(row, ids[0]));
            std::string label;
            for (const std::size_t k : ids) label += fmt::format("\n{}", at(row, k));
            return spikes.train(all, label.substr(1));
        };
        located_lazily(place, [&] {
            for (; row < rows(); ++row) spikes.add(train(), at(row, time), place);
        });
        return spikes;
    }

    const NumberGrid& grid_;
    const ReadOptions& options_;
    const GridHints& hints_;
    std::size_t widest_ = 0;
    std::size_t pairs_ = 0;  // rows of two
    std::optional<std::size_t> odd_row_;
    std::optional<std::size_t> row_of_ids_;  // of two rows, the only one with no fractions
    bool turned_ = false;  // rows(), width() and at() then show the grid on its side
};

}  // namespace

bool has_row_index(const Columns& header) {
    return header.size() > 1 && (header[0].title.empty() || header[0].role == Role::index);
}

SpikeSet spikes_in_grid(const NumberGrid& grid, const ReadOptions& options,
                        const GridHints& hints) {
    if (grid.values.empty()) throw BadInput("it holds no spikes");
    return GridReader(grid, options, hints).read();
}

}  // namespace tmgsyn
