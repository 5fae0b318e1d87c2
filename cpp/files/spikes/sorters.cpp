// Spike sorters keep the times, as counts of samples, in one file and the clusters in another.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "files/spikes/formats.hpp"
#include "files/spikes/spike_file.hpp"
#include "files/text/text_file.hpp"

namespace tmgsyn {
namespace {

struct SorterFiles {
    std::filesystem::path times;
    std::filesystem::path clusters;
    std::filesystem::path settings;  // phy's; empty for Neurosuite
};

bool file_is_there(const std::filesystem::path& path) {
    std::error_code absent;
    return is_regular_file(path, absent);
}

std::optional<SorterFiles> phy_files(const std::filesystem::path& path) {
    const std::string name = path.filename().string();
    const bool is_part =
        name == "spike_times.npy" || name == "spike_clusters.npy" || name == "spike_templates.npy";
    const std::filesystem::path folder = is_part ? path.parent_path() : path;
    SorterFiles files{folder / "spike_times.npy", folder / "spike_clusters.npy",
                      folder / "params.py"};
    // Kilosort's own clusters, before phy has saved any.
    if (const auto templates = folder / "spike_templates.npy";
        !file_is_there(files.clusters) && file_is_there(templates)) {
        files.clusters = templates;
    }
    const bool alone = is_part && !file_is_there(files.clusters) && !file_is_there(files.settings);
    return file_is_there(files.times) && !alone ? std::optional(files) : std::nullopt;
}

// NAME.res.1, NAME.1.res or NAME.res, and the same with clu.
std::optional<SorterFiles> neurosuite_files(const std::filesystem::path& path) {
    const std::string name = path.string();
    const std::size_t end = name.find_last_not_of(".0123456789") + 1;
    const std::string_view stem = std::string_view(name).substr(0, end);
    if (!stem.ends_with(".res") && !stem.ends_with(".clu")) return std::nullopt;
    const auto with = [&](const char* kind) { return std::string(name).replace(end - 3, 3, kind); };
    if (!file_is_there(path) || !file_is_there(with("res"))) return std::nullopt;
    return SorterFiles{with("res"), with("clu"), {}};
}

std::optional<SorterFiles> sorter_files(const std::filesystem::path& path) {
    const auto phy = phy_files(path);
    return phy ? phy : neurosuite_files(path);
}

template <class Reader>
auto from_sorter_file(const std::filesystem::path& path, const Reader& reader) {
    return located(path.filename().string(), [&] { return reader(read_file(path)); });
}

std::vector<double> number_on_each_line(std::string bytes) {
    const std::string text = decoded(std::move(bytes));
    std::vector<double> numbers;
    for (TextLines lines(text); const auto line = lines.next_row();) {
        const Tokens cells = tokens_of(line->text, ' ');
        const auto number = cells.size() == 1 ? to_number(cells[0], '.') : std::nullopt;
        if (!number) {
            throw BadInput(
                fmt::format("line {}: {} must be one number", line->number, cited(line->text)));
        }
        numbers.push_back(*number);
    }
    return numbers;
}

// Of Python, only a line `sample_rate = NUMBER` is understood. 0 if the last is anything else.
double rate_in_params(std::string bytes) {
    const std::string text = decoded(std::move(bytes));
    double rate = 0;
    for (TextLines lines(text); const auto line = lines.next_row();) {
        const Tokens sides = tokens_of(line->text.substr(0, line->text.find('#')), '=');
        if (sides.size() == 2 && sides[0] == "sample_rate") {
            rate = to_number(sides[1], '.').value_or(0);
        }
    }
    return rate > 0 && rate < HUGE_VAL ? rate : 0;
}

}  // namespace

std::optional<SpikeSet> spikes_of_sorter(const std::filesystem::path& path,
                                         const ReadOptions& options) {
    const auto files = sorter_files(path);
    if (!files) return std::nullopt;
    const bool phy = !files->settings.empty();
    const bool clustered = file_is_there(files->clusters);
    const auto list = [&](std::string bytes) {
        return phy ? list_in_npy(bytes) : number_on_each_line(std::move(bytes));
    };
    std::vector<double> times;
    try {
        times = from_sorter_file(files->times, list);
    } catch (const BadInput&) {
        if (phy || clustered) throw;
        return std::nullopt;  // other programs name their results .res too
    }
    const bool counts = std::ranges::all_of(times, [](double t) { return is_whole(std::abs(t)); });
    if (!phy && !clustered && !counts) return std::nullopt;

    SpikeSet spikes(options);
    spikes.format = phy ? "phy or Kilosort" : "Neurosuite";
    const std::string clusters_name = files->clusters.filename().string();
    std::vector<double> ids(times.size());
    if (clustered) {
        ids = from_sorter_file(files->clusters, list);
        if (!phy && !ids.empty()) ids.erase(ids.begin());  // the number of clusters
        spikes.format += ", ids in " + clusters_name;
    } else {
        spikes.warn(clusters_name + " is missing, so all spikes make one stream");
    }
    if (counts) spikes.unit = "samples";
    if (counts && phy && file_is_there(files->settings)) {
        spikes.sample_rate = from_sorter_file(files->settings, rate_in_params);
    }
    spikes.add_lists(spikes.population(), files->times.filename().string(), times, clusters_name,
                     ids);
    return spikes;
}

std::vector<std::filesystem::path> spike_sources(const std::filesystem::path& path) {
    std::vector<std::filesystem::path> sources{path};
    if (const auto files = sorter_files(path)) {
        for (const auto& file : {files->times, files->clusters, files->settings}) {
            if (file_is_there(file)) sources.push_back(file);
        }
    }
    return sources;
}

}  // namespace tmgsyn
