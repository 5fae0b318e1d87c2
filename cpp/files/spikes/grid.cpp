// Numbers with no header: which are times, and which are ids?
#include <algorithm>
#include <cmath>
#include <optional>

#include <fmt/format.h>

#include "files/spikes/formats.hpp"
#include "files/text/columns.hpp"
#include "model/require.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

class GridReader {
public:
    GridReader(const NumberGrid& grid, const ReadOptions& options)
        : grid_(grid), options_(options) {}

    SpikeSet read(bool id_first) {
        if (!options_.trains.empty()) return as_trains(options_.trains == "rows");
        if (!options_.columns.empty()) return as_stated();
        std::size_t widest = 0;
        std::size_t pairs = 0;
        std::optional<std::size_t> odd_row;
        each_row([&](std::size_t row) {
            const std::size_t width = grid_.width(row);
            widest = std::max(widest, width);
            if (width == 2) ++pairs;
            if (width != grid_.width(0) && !odd_row) odd_row = row;
            for (std::size_t k = 0; k < width; ++k) {
                require::non_negative(width == 2 ? "a time or an id" : "time", grid_.at(row, k));
            }
        });
        if (odd_row) return ragged(*odd_row, widest <= 2 || 2 * pairs > grid_.rows());
        if (widest == 1) return as_table(0, std::nullopt);
        if (widest == 2) return two_columns(0, id_first);
        return wide(widest);
    }

private:
    template <class Action>
    void each_row(const Action& action) const {
        std::size_t row = 0;
        located_lazily([&] { return grid_.place(row); },
                       [&] {
                           for (; row < grid_.rows(); ++row) action(row);
                       });
    }

    [[nodiscard]] bool all_whole(std::size_t column) const {
        for (std::size_t row = 0; row < grid_.rows(); ++row) {
            if (column < grid_.width(row) && !is_whole(grid_.at(row, column))) return false;
        }
        return true;
    }

    // Whether the first column goes 0, 1, 2 or 1, 2, 3.
    [[nodiscard]] bool numbered() const {
        const double first = grid_.at(0, 0);
        for (std::size_t row = 0; row < grid_.rows(); ++row) {
            if (grid_.at(row, 0) != first + static_cast<double>(row)) return false;
        }
        return grid_.rows() > 1 && (first == 0 || first == 1);
    }

    [[nodiscard]] bool rows_ascend() const {
        const double* values = grid_.values.data();
        for (std::size_t row = 0; row < grid_.rows(); ++row) {
            if (!std::is_sorted(values + grid_.starts[row], values + grid_.starts[row + 1]))
                return false;
        }
        return true;
    }

    [[nodiscard]] std::string columns_flag(const std::string& names) const {
        return options_.spelled("columns", names);
    }

    [[nodiscard]] std::string trains_flags() const {
        return fmt::format("{} or {} if each is one train", options_.spelled("trains", "rows"),
                           options_.spelled("trains", "columns"));
    }

    SpikeSet two_columns(std::size_t left, bool id_first) {
        const std::string lead = left == 0 ? "" : "skip,";
        const bool left_whole = all_whole(left);
        const bool right_whole = all_whole(left + 1);
        if (!left_whole && right_whole) return as_table(left, left + 1);
        if (left_whole && id_first) return as_table(left + 1, left);
        if (left_whole && right_whole) {
            throw BadInput(fmt::format(
                "two unnamed columns hold whole numbers, so either may be the time; settle it with "
                "{} or {}, or with {}",
                columns_flag(lead + "time,id"), columns_flag(lead + "id,time"), trains_flags()));
        }
        if (left_whole && left == 0 && grid_.rows() > 2 && numbered()) {
            throw BadInput(fmt::format(
                "the first column counts the rows, so it may hold ids or row numbers; settle it "
                "with {} or {}",
                columns_flag("id,time"), columns_flag("skip,time")));
        }
        if (left_whole) return as_table(left + 1, left);
        if (grid_.rows() == 1 && rows_ascend()) return as_trains(true);
        throw BadInput(fmt::format(
            "two unnamed columns hold fractions, so neither is an id; settle it with {} or {}, or "
            "with {}",
            columns_flag(lead + "time,skip"), columns_flag(lead + "skip,time"), trains_flags()));
    }

    SpikeSet wide(std::size_t width) {
        const bool may_have_ids = all_whole(0) || all_whole(1) || all_whole(2);
        if (width == 3 && numbered() && all_whole(1) != all_whole(2)) return two_columns(1, false);
        std::size_t leading_whole = 0;  // columns, as of trial, population and id before the time
        while (leading_whole < width && all_whole(leading_whole)) ++leading_whole;
        const bool like_a_table = width == 3 ? may_have_ids : leading_whole == width - 1;
        if (!numbered() && rows_ascend() && (grid_.rows() == 1 || !like_a_table)) {
            return rows_as_trains();
        }
        if (grid_.rows() == 1 && width > 3) return as_trains(true);
        throw BadInput(fmt::format("it has {} unnamed columns; name each, as in {}, or state {}",
                                   width, columns_flag("time,id,skip"), trains_flags()));
    }

    SpikeSet ragged(std::size_t odd_row, bool like_a_table) {
        const bool may_have_ids = all_whole(0) || all_whole(1);
        if (!like_a_table && !numbered() && (rows_ascend() || !may_have_ids))
            return rows_as_trains();
        throw BadInput(fmt::format(
            "{}: it has {} where the first row has {}; mend the row, or state {} if each row is "
            "one train",
            grid_.place(odd_row), counted(grid_.width(odd_row), "number"), grid_.width(0),
            options_.spelled("trains", "rows")));
    }

    SpikeSet rows_as_trains() {
        if (grid_.rows() > 1 && all_whole(0) && !std::ranges::all_of(grid_.values, is_whole)) {
            throw BadInput(fmt::format(
                "every row starts with a whole number, which may be an id or a time; take ids out, "
                "or state {} if all are times",
                options_.spelled("trains", "rows")));
        }
        return as_trains(true);
    }

    SpikeSet as_stated() {
        const Columns columns = stated_columns(options_.columns);
        const auto time = find_column(columns, Role::time, options_);
        if (!time || columns.size() != grid_.width(0) ||
            find_column(columns, Role::population, options_)) {
            throw BadInput(fmt::format("{} must name {} as time, id or skip, one of them as time",
                                       columns_flag(options_.columns),
                                       counted(grid_.width(0), "column")));
        }
        SpikeSet spikes = as_table(*time, find_column(columns, Role::id, options_));
        spikes.unit = columns[*time].unit;
        return spikes;
    }

    SpikeSet as_table(std::size_t time, std::optional<std::size_t> id) {
        SpikeSet spikes;
        spikes.format = fmt::format("time in column {}", time + 1);
        if (id) spikes.format += fmt::format(", id in column {}", *id + 1);
        SpikeSet::Population& all = spikes.populations[""];
        each_row([&](std::size_t row) {
            spikes.add(spikes.train(all, id ? grid_.at(row, *id) : 0), grid_.at(row, time));
        });
        return spikes;
    }

    SpikeSet as_trains(bool by_row) {
        SpikeSet spikes;
        spikes.format = by_row ? "one train a row" : "one train a column";
        SpikeSet::Population& all = spikes.populations[""];
        each_row([&](std::size_t row) {
            for (std::size_t k = 0; k < grid_.width(row); ++k) {
                spikes.add(spikes.train(all, static_cast<double>(by_row ? row : k)),
                           grid_.at(row, k));
            }
        });
        return spikes;
    }

    const NumberGrid& grid_;
    const ReadOptions& options_;
};

}  // namespace

SpikeSet spikes_in_grid(const NumberGrid& grid, const ReadOptions& options, bool id_first) {
    if (grid.values.empty()) throw BadInput("it holds no spikes");
    return GridReader(grid, options).read(id_first);
}

}  // namespace tmgsyn
