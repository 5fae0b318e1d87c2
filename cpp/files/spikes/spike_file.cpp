// From a file to a format's reader.
#include "files/spikes/spike_file.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "files/spikes/formats.hpp"
#include "files/text/text_file.hpp"

namespace tmgsyn {
namespace {

// The signature stands at the start, or after a block of 512 * 2^n bytes that is the user's.
bool is_hdf5(std::string_view start) {
    for (std::size_t at = 0; at < start.size(); at = std::max<std::size_t>(512, 2 * at)) {
        if (start.substr(at).starts_with("\x89HDF\r\n\x1a\n")) return !start.starts_with("MATLAB");
    }
    return false;
}

// Keeps the content, since advice is tried on it and a pipe can be read only once.
class SpikeSource {
public:
    explicit SpikeSource(std::filesystem::path path) : path_(std::move(path)) {}

    // The content tells the format, so a wrong extension does no harm.
    SpikeSet read(const ReadOptions& options) {
        const auto fixed_layout = [&](std::string_view format) {
            if (options.columns.empty() && options.trains.empty()) return;
            throw BadInput(fmt::format("{} does not apply to {}",
                                       options.trains.empty()
                                           ? options.spelled("columns", options.columns)
                                           : options.spelled("trains", options.trains),
                                       format));
        };
        if (auto sorted = spikes_of_sorter(path_, options)) {
            fixed_layout("a spike sorter's result");
            return std::move(*sorted);
        }
        if (content_.empty()) {
            const std::string start = file_start(path_);
            if (is_hdf5(start)) {
                fixed_layout("HDF5");
                return spikes_in_hdf5(path_, options);
            }
            load(start);
        }
        if (content_.starts_with(npy_magic)) return spikes_in_npy(content_, options);
        const std::string_view first = TextLines(content_).next_row().value_or(TextLine{}).text;
        if (first.substr(std::min(first.find_first_not_of(" \t"), first.size())).starts_with('{')) {
            fixed_layout("JSON");
            return spikes_in_netpyne(content_, options);
        }
        return spikes_in_table(content_, options, lower_case(path_.extension().string()) == ".gdf");
    }

private:
    void load(std::string_view start) {
        if (!start.starts_with(npy_magic)) refuse_binary(start, path_.string());
        content_ = read_file(path_);
        if (content_.starts_with(npy_magic)) return;
        if (is_hdf5(content_)) {
            throw BadInput("HDF5 cannot be read from a pipe; name the file itself");
        }
        content_ = decoded(std::move(content_));
    }

    std::filesystem::path path_;
    std::string content_;
};

}  // namespace

SpikeTrains read_spikes(const std::filesystem::path& path, const ReadOptions& options) {
    options.validate();
    const IdChoice valid(options);
    SpikeSource source(path);
    const auto read = [&](const ReadOptions& stated) { return source.read(stated); };
    return located(path.string(), [&] { return trains_in_ms(read, path.string(), options); });
}

}  // namespace tmgsyn
