// NumPy's .npy: a magic string, a version, the header's length, a Python dict, and the numbers.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "files/spikes/formats.hpp"
#include "files/text/tokens.hpp"
#include "scenario/limits.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

std::uint64_t unsigned_from(std::string_view bytes, bool big_endian) {
    std::uint64_t bits = 0;
    for (std::size_t k = 0; k < bytes.size(); ++k) {
        bits =
            bits << 8U | static_cast<unsigned char>(bytes[big_endian ? k : bytes.size() - 1 - k]);
    }
    return bits;
}

class NpyArray {
public:
    explicit NpyArray(std::string_view bytes) : data_(bytes) {
        const int version = static_cast<unsigned char>(take(8)[6]);
        if (version < 1 || version > 3) {
            throw BadInput(fmt::format("the .npy version must be 1, 2 or 3, got {}", version));
        }
        header_ = take(unsigned_from(take(version == 1 ? 2 : 4), false));
        read_type();
        read_shape();
        by_columns_ = entry("'fortran_order'").starts_with("True");
        const std::size_t size = rows * columns * item_size_;
        if (data_.size() != size) {
            throw BadInput(fmt::format(
                "its header promises {} bytes of numbers, and {} follow; {}", size, data_.size(),
                data_.size() < size ? "is the file cut short?" : "save one array to a file"));
        }
    }

    [[nodiscard]] bool holds_integers() const { return kind_ != 'f'; }

    [[nodiscard]] double at(std::size_t row, std::size_t column) const {
        const std::size_t index = by_columns_ ? column * rows + row : row * columns + column;
        const std::uint64_t bits =
            unsigned_from(data_.substr(index * item_size_, item_size_), big_endian_);
        if (kind_ == 'u') return static_cast<double>(bits);
        if (kind_ == 'i') {
            const std::size_t spare = 64 - 8 * item_size_;
            return static_cast<double>(static_cast<std::int64_t>(bits << spare) >> spare);
        }
        return item_size_ == 8 ? std::bit_cast<double>(bits)
                               : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    }

    std::size_t rows = 1;
    std::size_t columns = 1;

private:
    std::string_view take(std::size_t count) {
        if (count > data_.size()) throw BadInput("the .npy header is cut short");
        return std::exchange(data_, data_.substr(count)).substr(0, count);
    }

    // The header from a key's value on.
    [[nodiscard]] std::string_view entry(std::string_view key) const {
        const std::size_t at = header_.find(key);
        const std::size_t value =
            at == std::string_view::npos ? at : header_.find_first_not_of(": ", at + key.size());
        if (value == std::string_view::npos) {
            throw BadInput(fmt::format("the .npy header has no {}", key));
        }
        return header_.substr(value);
    }

    void read_type() {
        const std::string_view type = entry("'descr'");
        for (const std::string_view known :
             {"f4'", "f8'", "i1'", "i2'", "i4'", "i8'", "u1'", "u2'", "u4'", "u8'"}) {
            if (type.size() < 5 || type[0] != '\'' || type.substr(2, 3) != known) continue;
            big_endian_ = type[1] == '>';
            kind_ = known[0];
            item_size_ = static_cast<std::size_t>(known[1] - '0');
            return;
        }
        throw BadInput(
            fmt::format("the array must hold float32, float64 or integers, got {}",
                        printable(type.substr(0, std::min<std::size_t>(type.find(", 'f"), 60)))));
    }

    void read_shape() {
        std::string_view shape = entry("'shape'");
        shape = shape.substr(0, shape.find(')'));
        const auto refuse = [&] {
            throw BadInput(
                fmt::format("the array must have one or two dimensions, got the shape {}",
                            cited(std::string(shape) + ")")));
        };
        if (!shape.starts_with('(')) refuse();
        const Tokens lengths = tokens_of(shape.substr(1), ',');
        if (filled_width(lengths) > 2) refuse();
        std::array<double, 2> size{1, 1};
        for (std::size_t k = 0; k < filled_width(lengths); ++k) {
            // Python 2 wrote 12L.
            size[k] = to_number(lengths[k].substr(0, lengths[k].find('L')), '.').value_or(-1);
            if (!is_whole(size[k])) refuse();
        }
        if (size[0] * size[1] == 0) throw BadInput("it holds no spikes");
        limits::check("spikes", size[0] * size[1] / (std::min(size[0], size[1]) == 2 ? 2 : 1),
                      limits::spikes);
        rows = static_cast<std::size_t>(size[0]);
        columns = static_cast<std::size_t>(size[1]);
    }

    std::string_view data_;
    std::string_view header_;
    char kind_ = 'f';
    std::size_t item_size_ = 8;
    bool big_endian_ = false;
    bool by_columns_ = false;
};

// NaN pads the short trains.
SpikeSet trains_in_array(const NpyArray& array, std::string_view layout,
                         const ReadOptions& options) {
    const bool by_row = layout != "columns";
    const std::size_t first = layout == "id-rows" ? 1 : 0;
    SpikeSet spikes(options);
    spikes.format = by_row ? "one train a row" : "one train a column";
    std::size_t row = 0;
    const auto place = [&] { return fmt::format("index {}", row); };
    located_lazily(place, [&] {
        for (; row < array.rows; ++row) {
            for (std::size_t k = first; k < array.columns; ++k) {
                const double id =
                    first == 1 ? array.at(row, 0) : static_cast<double>(by_row ? row : k);
                SpikeSet::Train& train = spikes.train(spikes.population(), id);
                if (!std::isnan(array.at(row, k))) spikes.add(train, array.at(row, k), place);
            }
        }
    });
    return spikes;
}

SpikeSet table_in_array(const NpyArray& array, const ReadOptions& options) {
    NumberGrid grid;
    grid.place = [](std::size_t row) { return fmt::format("index {}", row); };
    grid.values.reserve(array.rows * array.columns);
    grid.starts.reserve(array.rows + 1);
    for (std::size_t row = 0; row < array.rows; ++row) {
        for (std::size_t k = 0; k < array.columns; ++k) grid.values.push_back(array.at(row, k));
        grid.starts.push_back(grid.values.size());
    }
    GridHints hints;
    hints.as_rows = [&] { return trains_in_array(array, "rows", options); };
    hints.is_array = true;
    return spikes_in_grid(grid, options, hints);
}

}  // namespace

SpikeSet spikes_in_npy(std::string_view bytes, const ReadOptions& options) {
    const NpyArray array(bytes);
    SpikeSet spikes = options.trains.empty() ? table_in_array(array, options)
                                             : trains_in_array(array, options.trains, options);
    spikes.format = "NumPy array, " + spikes.format;
    if (array.holds_integers()) spikes.counts_hint = "the array holds integers";
    return spikes;
}

std::vector<double> list_in_npy(std::string_view bytes) {
    if (!bytes.starts_with(npy_magic)) throw BadInput("it is no .npy file");
    const NpyArray array(bytes);
    if (array.rows > 1 && array.columns > 1) throw BadInput("it must be a list of numbers");
    std::vector<double> values(array.rows * array.columns);
    for (std::size_t k = 0; k < values.size(); ++k) {
        values[k] = array.at(k % array.rows, k / array.rows);
    }
    return values;
}

}  // namespace tmgsyn
