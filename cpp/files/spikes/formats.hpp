// One reader for each format of spike file. Mistakes are BadInput, without the path.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "files/spikes/labels.hpp"

namespace tmgsyn {

// The spikes of a file, in its own unit and order.
class SpikeSet {
public:
    using Population = std::unordered_map<std::uint64_t, std::vector<double>>;

    std::string format;  // for the user
    std::string unit;    // empty if neither the file nor its format states one
    std::map<std::string, Population, std::less<>> populations;  // "" if they have no name

    // These check their arguments and the limits.
    std::vector<double>& train(Population& population, double id);
    void add(std::vector<double>& train, double time);
    void add_lists(Population& population, const std::string& times_name,
                   const std::vector<double>& times, const std::string& ids_name,
                   const std::vector<double>& ids);

private:
    double spikes_ = 0;
    double streams_ = 0;
};

// Rows of numbers with no header. The rows may differ in length.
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

// Takes the layout from the options, or else from the numbers. `id_first` settles a doubt between
// two columns. The format is only the layout's description.
SpikeSet spikes_in_grid(const NumberGrid& grid, const ReadOptions& options, bool id_first);

SpikeSet spikes_in_table(std::string_view text, const ReadOptions& options, bool id_first);
SpikeSet spikes_in_npy(std::string_view bytes, const ReadOptions& options);
SpikeSet spikes_in_netpyne(std::string text, const ReadOptions& options);
SpikeSet spikes_in_hdf5(const std::filesystem::path& path, const ReadOptions& options);

}  // namespace tmgsyn
