#include "files/spikes/spike_file.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "files/spikes/formats.hpp"
#include "files/text/columns.hpp"
#include "files/text/text_file.hpp"
#include "files/text/tokens.hpp"
#include "model/require.hpp"
#include "scenario/limits.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

using SpikeTrains = std::vector<std::vector<double>>;

struct IdRange {
    std::uint64_t first = 0;
    std::uint64_t last = 0;
};

std::vector<IdRange> id_ranges(const ReadOptions& options) {
    std::vector<IdRange> ranges;
    if (options.ids.empty()) return ranges;
    for (const std::string_view item : tokens_of(options.ids, ',')) {
        IdRange& range = ranges.emplace_back();
        auto result = std::from_chars(item.begin(), item.end(), range.first);
        range.last = range.first;
        if (result.ec == std::errc{} && result.ptr != item.end() && *result.ptr == '-') {
            result = std::from_chars(result.ptr + 1, item.end(), range.last);
        }
        if (result.ec != std::errc{} || result.ptr != item.end() || range.last < range.first) {
            throw BadInput(fmt::format("{}: it must be ids and ranges, as in 0,3,10-19",
                                       options.spelled("ids", options.ids)));
        }
    }
    return ranges;
}

// The signature stands at the start, or after a block of 512 * 2^n bytes that is the user's.
bool is_hdf5(std::string_view start) {
    for (std::size_t at = 0; at < start.size(); at = std::max<std::size_t>(512, 2 * at)) {
        if (start.substr(at).starts_with("\x89HDF\r\n\x1a\n")) return !start.starts_with("MATLAB");
    }
    return false;
}

// The content tells the format, so a wrong extension does no harm.
SpikeSet spikes_in_file(const std::filesystem::path& path, const ReadOptions& options) {
    const auto fixed_layout = [&](std::string_view format) {
        if (options.columns.empty() && options.trains.empty()) return;
        throw BadInput(fmt::format("{} does not apply to {}",
                                   options.trains.empty()
                                       ? options.spelled("columns", options.columns)
                                       : options.spelled("trains", options.trains),
                                   format));
    };
    constexpr std::string_view npy_magic = "\x93NUMPY";
    const std::string start = file_start(path);
    if (is_hdf5(start)) {
        fixed_layout("HDF5");
        return spikes_in_hdf5(path, options);
    }
    if (!start.starts_with(npy_magic)) refuse_binary(start);
    std::string bytes = read_file(path);
    if (bytes.starts_with(npy_magic)) return spikes_in_npy(bytes, options);
    if (is_hdf5(bytes)) throw BadInput("HDF5 cannot be read from a pipe; name the file itself");
    std::string text = decoded(std::move(bytes));
    const std::string_view first = TextLines(text).next_row().value_or(TextLine{}).text;
    if (first.substr(std::min(first.find_first_not_of(" \t"), first.size())).starts_with('{')) {
        fixed_layout("JSON");
        return spikes_in_netpyne(std::move(text), options);
    }
    return spikes_in_table(text, options, lower_case(path.extension().string()) == ".gdf");
}

void keep_population(SpikeSet& spikes, const ReadOptions& options) {
    if (options.population.empty()) return;
    if (!spikes.populations.contains(options.population)) {
        std::vector<std::string_view> names;
        for (const auto& entry : spikes.populations) {
            if (!entry.first.empty() && names.size() < 100) names.emplace_back(entry.first);
        }
        throw BadInput(names.empty() ? options.spelled("population", options.population) +
                                           ": the file names no populations"
                                     : unknown_name("population", options.population, names));
    }
    std::erase_if(spikes.populations,
                  [&](const auto& entry) { return entry.first != options.population; });
}

// `absent` gets the ranges that match no id.
SpikeTrains chosen_trains(SpikeSet& spikes, const std::vector<IdRange>& ranges,
                          std::string& absent) {
    SpikeTrains trains;
    std::vector<bool> matched(ranges.size());
    for (auto& [name, population] : spikes.populations) {
        std::vector<std::uint64_t> ids;
        for (const auto& entry : population) ids.push_back(entry.first);
        std::sort(ids.begin(), ids.end());
        std::vector<bool> chosen(ids.size(), ranges.empty());
        for (std::size_t k = 0; k < ranges.size(); ++k) {
            auto id = std::lower_bound(ids.begin(), ids.end(), ranges[k].first);
            for (; id != ids.end() && *id <= ranges[k].last; ++id) {
                matched[k] = true;
                chosen[static_cast<std::size_t>(id - ids.begin())] = true;
            }
        }
        for (std::size_t k = 0; k < ids.size(); ++k) {
            if (chosen[k]) trains.push_back(std::move(population[ids[k]]));
        }
    }
    for (std::size_t k = 0; k < ranges.size(); ++k) {
        if (matched[k]) continue;
        absent += fmt::format("{}{}", absent.empty() ? "" : ", ", ranges[k].first);
        if (ranges[k].last != ranges[k].first) absent += fmt::format("-{}", ranges[k].last);
    }
    return trains;
}

struct TrainSummary {
    std::size_t spikes = 0;
    double first = HUGE_VAL;
    double last = 0;
    std::size_t intervals = 0;        // above 0
    std::size_t short_intervals = 0;  // below 1 ms, which no neuron keeps up

    explicit TrainSummary(const SpikeTrains& trains) {
        for (const std::vector<double>& train : trains) {
            if (train.empty()) continue;
            spikes += train.size();
            first = std::min(first, train.front());
            last = std::max(last, train.back());
            for (std::size_t k = 1; k < train.size(); ++k) {
                if (train[k] == train[k - 1]) continue;
                ++intervals;
                if (train[k] - train[k - 1] < 1) ++short_intervals;
            }
        }
    }

    [[nodiscard]] bool looks_like_seconds() const {
        return (intervals >= 2 && 2 * short_intervals > intervals) ||
               (last > 0 && last < (spikes >= 3 ? 10 : 1));
    }
};

std::string population_names(const SpikeSet& spikes) {
    Columns names;
    for (const auto& entry : spikes.populations) {
        if (!entry.first.empty()) names.push_back({entry.first, Role::population, {}});
    }
    if (names.empty()) return {};
    return fmt::format("; population{} {}", names.size() == 1 ? "" : "s", titles_of(names));
}

SpikeTrains trains_in_file(const std::filesystem::path& path, const ReadOptions& options,
                           const std::vector<IdRange>& ranges) {
    SpikeSet spikes = spikes_in_file(path, options);
    keep_population(spikes, options);
    std::string absent;
    SpikeTrains trains = chosen_trains(spikes, ranges, absent);
    const std::string unit = options.time_unit.empty() ? spikes.unit : options.time_unit;
    if (!unit.empty() && !is_time_unit(unit)) {
        throw BadInput(
            fmt::format("the unit {} cannot be converted to ms; convert the times, or "
                        "state s, ms or us as in {}",
                        cited(unit), options.spelled("time_unit", "ms")));
    }
    const int power = power_between(unit, "ms");
    for (std::vector<double>& train : trains) {
        for (double& t : train) t = require::finite("a time in ms", times_ten_to(t, power));
        if (!std::is_sorted(train.begin(), train.end())) std::sort(train.begin(), train.end());
    }
    const TrainSummary summary(trains);
    if (summary.spikes == 0) {
        throw BadInput(ranges.empty()
                           ? "it holds no spikes"
                           : "it holds no spikes for " + options.spelled("ids", options.ids));
    }

    notice(fmt::format("{}: {}{}; {}, {}, {} to {} ms; {}", path.string(), spikes.format,
                       population_names(spikes), counted(trains.size(), "stream"),
                       counted(summary.spikes, "spike"), summary.first, summary.last,
                       unit.empty() ? "no unit stated, taken as ms" : "times read as " + unit));
    const auto warn = [&](const std::string& text) {
        notice(fmt::format("warning: {}: {}", path.string(), text));
    };
    if (!absent.empty()) warn("it has no id " + absent);
    if (unit.empty() && summary.looks_like_seconds()) {
        warn(fmt::format("the times look like seconds, but were taken as ms; state {} or {}",
                         options.spelled("time_unit", "s"), options.spelled("time_unit", "ms")));
    }
    if (is_time_unit(spikes.unit) && power_between(spikes.unit, "ms") != power) {
        warn(fmt::format("{} overrides the file's own unit, {}", options.spelled("time_unit", unit),
                         spikes.unit));
    }
    return trains;
}

}  // namespace

std::vector<double>& SpikeSet::train(Population& population, double id) {
    if (!is_whole(id)) require::fail("id", "be a whole number, 0 or more and below 2^53", id);
    const auto [entry, is_new] = population.try_emplace(static_cast<std::uint64_t>(id));
    if (is_new) limits::check("streams", ++streams_, limits::streams);
    return entry->second;
}

void SpikeSet::add(std::vector<double>& train, double time) {
    limits::check("spikes", ++spikes_, limits::spikes);
    train.push_back(require::non_negative("time", time) + 0.0);  // -0 becomes 0
}

void SpikeSet::add_lists(Population& population, const std::string& times_name,
                         const std::vector<double>& times, const std::string& ids_name,
                         const std::vector<double>& ids) {
    if (times.size() != ids.size()) {
        throw BadInput(fmt::format("{} has {} and {} has {}; they must be as many", times_name,
                                   counted(times.size(), "value"), ids_name, ids.size()));
    }
    std::size_t k = 0;
    located_lazily(
        [&] { return fmt::format("{}[{}]", is_whole(ids[k]) ? times_name : ids_name, k); },
        [&] {
            for (; k < times.size(); ++k) add(train(population, ids[k]), times[k]);
        });
}

SpikeTrains read_spikes(const std::filesystem::path& path, const ReadOptions& options) {
    options.validate();
    const std::vector<IdRange> ranges = id_ranges(options);
    return located(path.string(), [&] { return trains_in_file(path, options, ranges); });
}

}  // namespace tmgsyn
