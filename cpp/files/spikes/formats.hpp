// One reader for each format of spike file. Mistakes are BadInput, without the path.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "files/spikes/spike_set.hpp"

namespace tmgsyn {

inline constexpr std::string_view npy_magic = "\x93NUMPY";

// Rows of numbers, which may differ in length. NaN stands for a cell that holds none.
struct NumberGrid {
    std::vector<double> values;
    std::vector<std::size_t> starts{0};  // of each row, and the end of the last
    std::function<std::string(std::size_t row)> place;

    [[nodiscard]] std::size_t rows() const { return starts.size() - 1; }
    [[nodiscard]] std::size_t width(std::size_t row) const { return starts[row + 1] - starts[row]; }
    [[nodiscard]] double at(std::size_t row, std::size_t column) const {
        return values[starts[row] + column];
    }
};

// What the reader of a format knows of its grid.
struct GridHints {
    std::function<SpikeSet()> as_rows;  // reads each row as a train
    bool id_first = false;              // settles a doubt between two columns
    bool is_array = false;              // one or two long rows are then a table on its side
    Columns header;                     // one that does not name the time
    std::string obstacle;               // why the layout cannot be taken from the numbers
};

// Takes the columns from the options, or else the layout from the numbers. The format is only the
// layout's description.
SpikeSet spikes_in_grid(const NumberGrid& grid, const ReadOptions& options, const GridHints& hints);

// Whether the first column has row numbers or ids, as pandas and R write them.
bool has_row_index(const Columns& header);

// Nothing if no column is known as the time.
std::optional<SpikeSet> spikes_by_name(const Table& start, const ReadOptions& options);

// `layout` is a value of ReadOptions::trains.
SpikeSet spikes_by_position(const Table& start, std::string_view layout,
                            const ReadOptions& options);

// Nothing unless every cell is a time with its unit, as Neo writes them.
std::optional<SpikeSet> spikes_with_units(const Table& start, const ReadOptions& options);

SpikeSet spikes_in_table(std::string_view text, const ReadOptions& options, bool id_first);
SpikeSet spikes_in_npy(std::string_view bytes, const ReadOptions& options);
std::vector<double> list_in_npy(std::string_view bytes);
SpikeSet spikes_in_netpyne(std::string& text, const ReadOptions& options);
SpikeSet spikes_in_hdf5(const std::filesystem::path& path, const ReadOptions& options);

// Nothing if the path is not, or is no part of, a spike sorter's result.
std::optional<SpikeSet> spikes_of_sorter(const std::filesystem::path& path,
                                         const ReadOptions& options);

}  // namespace tmgsyn
