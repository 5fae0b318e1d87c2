#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "files/spikes/labels.hpp"

namespace tmgsyn {

using SpikeTrains = std::vector<std::vector<double>>;

// The spikes of a file that the user asks for, in its own unit and order. Only these are checked.
class SpikeSet {
public:
    struct Train {
        bool chosen = false;
        std::vector<double> times;
    };
    struct Population {
        bool chosen = false;
        std::unordered_map<std::uint64_t, Train> numbered;
        std::unordered_map<std::string, Train> named;
    };

    explicit SpikeSet(const ReadOptions& options) : options_(&options), choice_(options) {}

    std::string format;       // for the user
    std::string unit;         // empty if neither the file nor its format states one
    double sample_rate = 0;   // Hz, if the file states one
    std::string counts_hint;  // why whole times with no unit may be counts
    std::string negative;     // the complaint about the first time below 0
    std::vector<Doubt> warnings;
    // Signs of a trace: the title of a column g, i or v, and other numbers that change in time.
    std::string signal;
    bool measured = false;
    Answer as_spikes;  // says that it is none

    Population& population(std::string_view name = "");
    Train& train(Population& population, double id);
    Train& train(Population& population, const std::string& label);

    // `place()` says where the time stands.
    template <class Place>
    void add(Train& train, double time, const Place& place) {
        if (!train.chosen) return;
        if (time < 0 && negative.empty()) negative = place() + ": " + complaint_about(time);
        add_finite(train, time);
    }

    // Where `wanted` is given, only the ids that it accepts.
    void add_lists(Population& population, const std::string& times_name,
                   const std::vector<double>& times, const std::string& ids_name,
                   const std::vector<double>& ids, const std::function<bool(double)>& wanted = {});

    // The time in a cell of text. A unit after it must be that of all the others.
    double time_in(const Table& row, std::size_t column, std::string_view cell);

    void pass_total(const Table& row) {
        if (totals_++ == 0) first_total_ = row.place();
    }

    // By population and then by id. It adds the populations to `format`, and warns of absent ids.
    SpikeTrains take_trains();

    void warn(const std::string& text, std::vector<Answer> answers = {}) {
        warnings.emplace_back(text, std::move(answers), *options_);
    }

private:
    static std::string complaint_about(double time);
    void add_finite(Train& train, double time);

    template <class Trains, class Key, class Id>
    Train& entry(const Population& population, Trains& trains, const Key& key, const Id& id);

    const ReadOptions* options_;
    IdChoice choice_;
    std::map<std::string, Population, std::less<>> populations_;  // "" if they have no name
    Train not_chosen_;
    std::optional<std::string> unit_in_cells_;
    std::size_t totals_ = 0;
    std::string first_total_;
    double spikes_ = 0;
    double streams_ = 0;
};

// Tells the user what the file of this name holds. Advice is tried by reading it with other
// options.
SpikeTrains trains_in_ms(const std::function<SpikeSet(const ReadOptions&)>& read,
                         const std::string& name, const ReadOptions& options);

}  // namespace tmgsyn
