#include "files/spikes/spike_set.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "model/require.hpp"
#include "scenario/limits.hpp"

namespace tmgsyn {
namespace {

template <class Trains, class Before>
void move_in_order(Trains& from, const Before& before, SpikeTrains& to) {
    std::vector<typename Trains::value_type*> chosen;
    for (auto& entry : from) {
        if (entry.second.chosen) chosen.push_back(&entry);
    }
    std::ranges::sort(chosen, [&](auto* a, auto* b) { return before(a->first, b->first); });
    for (auto* entry : chosen) to.push_back(std::move(entry->second.times));
}

}  // namespace

SpikeSet::Population& SpikeSet::population(std::string_view name) {
    const auto found = populations_.find(name);
    if (found != populations_.end()) return found->second;
    Population& added = populations_[std::string(name)];
    added.chosen = options_->population.empty() || name == options_->population;
    return added;
}

template <class Trains, class Key, class Id>
SpikeSet::Train& SpikeSet::entry(const Population& population, Trains& trains, const Key& key,
                                 const Id& id) {
    if (!population.chosen) return not_chosen_;
    const auto [found, is_new] = trains.try_emplace(key);
    if (is_new) {
        limits::check("streams", ++streams_, limits::streams);
        found->second.chosen = choice_.takes(id);
    }
    return found->second;
}

SpikeSet::Train& SpikeSet::train(Population& population, double id) {
    if (is_whole(id)) {
        return entry(population, population.numbered, static_cast<std::uint64_t>(id), id);
    }
    if (!population.chosen || (!options_->ids.empty() && !choice_.takes(id))) return not_chosen_;
    require::fail("id", "be a whole number, 0 or more and below 2^53", id);
}

SpikeSet::Train& SpikeSet::train(Population& population, const std::string& label) {
    return entry(population, population.named, label, label);
}

std::string SpikeSet::complaint_about(double time) {
    return "time must be finite and 0 or more, got " + require::text(time);
}

void SpikeSet::add_finite(Train& train, double time) {
    if (!std::isfinite(time)) throw BadInput(complaint_about(time));
    limits::check("spikes", ++spikes_, limits::spikes);
    train.times.push_back(time);
}

void SpikeSet::add_lists(Population& population, const std::string& times_name,
                         const std::vector<double>& times, const std::string& ids_name,
                         const std::vector<double>& ids,
                         const std::function<bool(double)>& wanted) {
    if (times.size() != ids.size()) {
        throw BadInput(fmt::format("{} has {} and {} has {}; they must be as many", times_name,
                                   counted(times.size(), "value"), ids_name, ids.size()));
    }
    std::size_t k = 0;
    const auto place = [&] {
        return fmt::format("{}[{}]", is_whole(ids[k]) ? times_name : ids_name, k);
    };
    located_lazily(place, [&] {
        for (; k < times.size(); ++k) {
            if (!wanted || wanted(ids[k])) add(train(population, ids[k]), times[k], place);
        }
    });
}

double SpikeSet::time_in(const Table& row, std::size_t column, std::string_view cell) {
    std::optional<double> time = row.number_in(cell);
    std::string_view after;
    if (!time) {
        const auto parts = number_and_unit(cell);
        time = row.number_in(parts.first);
        after = parts.second;
    }
    if (!time) throw BadInput(row.complaint(column, cell));
    if (!unit_in_cells_) {
        unit_in_cells_ = std::string(after);
        if (unit.empty()) unit = after;
    }
    if (after != *unit_in_cells_ || (!after.empty() && after != unit)) {
        throw BadInput(fmt::format("{} is not in the unit of the other times", cited(cell)));
    }
    return *time;
}

SpikeTrains SpikeSet::take_trains() {
    const std::string& wanted = options_->population;
    std::vector<std::string_view> known;
    Columns taken;
    SpikeTrains trains;
    for (auto& [name, population] : populations_) {
        if (!name.empty() && known.size() < 100) known.emplace_back(name);
        if (!name.empty() && population.chosen) taken.push_back({name, Role::population, {}});
        move_in_order(population.numbered, std::less(), trains);
        move_in_order(population.named, label_before, trains);
    }
    if (!wanted.empty() && taken.empty()) {
        throw BadInput(known.empty() ? options_->spelled("population", wanted) +
                                           ": the file names no populations"
                                     : unknown_name("population", wanted, known));
    }
    if (!taken.empty()) {
        format += fmt::format("; population{} {}", taken.size() == 1 ? "" : "s", titles_of(taken));
    }
    if (const std::string absent = choice_.unmatched(); !absent.empty()) {
        warn("it has no id " + absent);
    }
    if (totals_ > 0) {
        warn(fmt::format("{}: {} of totals passed over", first_total_, counted(totals_, "row")));
    }
    return trains;
}

}  // namespace tmgsyn
