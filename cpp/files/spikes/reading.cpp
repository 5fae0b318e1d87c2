// From what a format's reader finds to trains in ms: units, the shift, and whether they are spikes.
#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "files/spikes/spike_set.hpp"
#include "model/require.hpp"

namespace tmgsyn {
namespace {

// Of trains that ascend.
struct TrainSummary {
    std::size_t streams = 0;
    std::size_t spikes = 0;
    std::size_t negative = 0;
    double first = HUGE_VAL;
    double last = -HUGE_VAL;
    std::size_t intervals = 0;        // above 0
    std::size_t short_intervals = 0;  // below 1 ms, which no neuron keeps up
    double shortest = HUGE_VAL;
    double longest = 0;

    explicit TrainSummary(const SpikeTrains& trains) : streams(trains.size()) {
        for (const std::vector<double>& train : trains) {
            if (train.empty()) continue;
            spikes += train.size();
            negative +=
                static_cast<std::size_t>(std::ranges::lower_bound(train, 0) - train.begin());
            first = std::min(first, train.front());
            last = std::max(last, train.back());
            for (std::size_t k = 1; k < train.size(); ++k) {
                const double interval = train[k] - train[k - 1];
                if (interval == 0) continue;
                ++intervals;
                if (interval < 1) ++short_intervals;
                shortest = std::min(shortest, interval);
                longest = std::max(longest, interval);
            }
        }
    }

    [[nodiscard]] bool dense() const { return intervals >= 2 && 2 * short_intervals > intervals; }

    [[nodiscard]] bool looks_like_seconds() const {
        return dense() || (last > 0 && last < (spikes >= 3 ? 10 : 1));
    }

    [[nodiscard]] bool even() const { return intervals >= 2 && longest < 1.01 * shortest; }

    // Whether the times are those of a recorder that took the numbers beside them.
    [[nodiscard]] bool sampled(const SpikeSet& set) const {
        const bool on_fine_grid = even() && longest < 1.01;
        return set.signal.empty() ? set.measured && on_fine_grid : dense() || on_fine_grid;
    }

    [[nodiscard]] std::string text(std::string_view unit) const {
        return fmt::format("{}, {}, {} to {} {}", counted(streams, "stream"),
                           counted(spikes, "spike"), first, last, unit);
    }
};

// Whether the file, or each of its trains, ends as a column does under a spreadsheet's SUM.
bool ends_in_sum(const SpikeTrains& trains) {
    const auto is_sum = [](double last, double all) {
        return std::abs(2 * last - all) < 1e-9 * all;
    };
    bool each = true;
    double all = 0;
    double last = 0;
    std::size_t spikes = 0;
    for (const std::vector<double>& train : trains) {
        if (train.empty()) continue;
        const double sum = std::accumulate(train.begin(), train.end(), 0.0);
        const auto above_zero =
            static_cast<std::size_t>(train.end() - std::ranges::upper_bound(train, 0));
        each = each && above_zero > 3 && is_sum(train.back(), sum);
        all += sum;
        last = std::max(last, train.back());
        spikes += above_zero;
    }
    return spikes > 3 && (each || is_sum(last, all));
}

// One way of reading a file. Its times stay as they are while they are counts with no rate.
class SpikeReading {
public:
    SpikeReading(SpikeSet set, const ReadOptions& options)
        : options_(options), set_(std::move(set)), trains_(set_.take_trains()) {
        for (std::vector<double>& train : trains_) {
            if (std::ranges::adjacent_find(train, std::greater_equal()) == train.end()) continue;
            ascended_ = false;
            std::ranges::sort(train);
        }
        if (std::ranges::all_of(trains_, [](const auto& train) { return train.empty(); })) {
            throw BadInput(options.ids.empty()
                               ? "it holds no spikes"
                               : "it holds no spikes for " + options.spelled("ids", options.ids));
        }
        if (ends_in_sum(trains_)) {
            set_.warn("the last time is the sum of the others; take it out if it is a total");
        }
        convert();
    }

    // What advice would lead to. Throws BadInput if that is no likely reading of the file.
    [[nodiscard]] std::string outcome(const ReadOptions& stated) const {
        const auto negative = [](const auto& train) { return !train.empty() && train.back() < 0; };
        if (options_.trains != stated.trains &&
            (!ascended_ || std::ranges::any_of(trains_, negative))) {
            throw BadInput("these are no trains");
        }
        const TrainSummary summary(trains_);
        if (summary.spikes > 1 && only_0_and_1(summary)) throw BadInput("these are no times");
        if (!counts_.empty()) return summary.text("counts") + ", which need " + rate_flag();
        refuse_other_numbers(summary, stated);
        return summary.text("ms");
    }

    SpikeTrains announced(const std::string& name, const ReadTrial& trial) {
        if (!counts_.empty()) {
            throw Doubt(
                fmt::format("{}; state how many make a second, with {}", counts_, rate_flag()),
                set_.unit.empty() ? std::vector<Answer>{{{"time_unit", "ms"}}}
                                  : std::vector<Answer>{},
                options_);
        }
        const TrainSummary summary(trains_);
        refuse_other_numbers(summary, options_);
        if (!set_.signal.empty() && summary.even() && options_.columns.empty()) {
            const std::string doubt = fmt::format(
                "the times are evenly spaced, with {} beside them, so this may be a trace and not "
                "spikes",
                cited(set_.signal));
            if (set_.measured) throw Doubt(doubt, {set_.as_spikes}, options_);
            set_.warn(doubt);
        }
        notice(fmt::format("{}: {}; {}; {}{}", name, set_.format, summary.text("ms"),
                           unit_.empty() ? "no unit stated, taken as ms" : "times read as " + unit_,
                           options_.shift.empty() ? "" : ", shifted by " + options_.shift + " ms"));
        if (unit_.empty() && summary.looks_like_seconds()) {
            set_.warn(fmt::format(
                "the times look like seconds, but were taken as ms; state {}, which makes them "
                "1000 times as large, or {}",
                options_.spelled("time_unit", "s"), options_.spelled("time_unit", "ms")));
        }
        for (const Doubt& doubt : set_.warnings) {
            const std::string answers = tried_answers(doubt, options_, trial);
            if (answers.empty() && !doubt.answers.empty()) continue;  // no other reading fits
            notice(fmt::format("warning: {}: {}{}", name, doubt.question, answers));
        }
        return std::move(trains_);
    }

private:
    [[nodiscard]] std::string rate_flag() const { return options_.spelled("sample_rate", "HZ"); }

    [[nodiscard]] bool all_whole() const {
        return std::ranges::all_of(trains_, [](const std::vector<double>& train) {
            return std::ranges::all_of(train, [](double t) { return is_whole(std::abs(t)); });
        });
    }

    [[nodiscard]] bool only_0_and_1(const TrainSummary& summary) const {
        return summary.first >= 0 && summary.last <= 1 && all_whole();
    }

    void convert() {
        const double own_rate = options_.time_unit.empty() ? set_.sample_rate : 0;
        const double rate = to_number(options_.sample_rate, '.').value_or(own_rate);
        unit_ = rate > 0                     ? fmt::format("counts at {} Hz", rate)
                : options_.time_unit.empty() ? set_.unit
                                             : options_.time_unit;
        if (rate == 0 && is_count(unit_)) {
            counts_ = fmt::format("the times are counts, in the unit {}", cited(unit_));
        } else if (unit_.empty() && !set_.counts_hint.empty() && all_whole()) {
            counts_ = set_.counts_hint + ", so the times may be counts of samples";
        } else if (rate == 0 && !unit_.empty() && !is_time_unit(unit_)) {
            throw BadInput(fmt::format(
                "the unit {} cannot be converted to ms; write the times in s, ms or us{}",
                cited(unit_),
                unit_.find_first_of("0123456789") == std::string::npos
                    ? ""
                    : ", or state how many make a second, with " + rate_flag()));
        }
        if (!counts_.empty()) return;
        const int power = rate > 0 ? 0 : power_between(unit_, "ms");
        warn_of_override(rate, power);
        const double shift = to_number(options_.shift, '.').value_or(0);  // and -0 + 0 is 0
        for (std::vector<double>& train : trains_) {
            for (double& t : train) {
                t = (rate > 0 ? t * 1000 / rate : times_ten_to(t, power)) + shift;
                require::finite("a time in ms", t);
            }
        }
    }

    void warn_of_override(double rate, int power) {
        const bool same = is_time_unit(set_.unit)
                              ? rate == 0 && power_between(set_.unit, "ms") == power
                              : rate > 0 && (set_.sample_rate == 0 || set_.sample_rate == rate);
        if (same || set_.unit.empty()) return;
        set_.warn(fmt::format(
            "{} overrides the file's own unit, {}",
            rate > 0 ? options_.spelled("sample_rate", options_.sample_rate)
                     : options_.spelled("time_unit", unit_),
            set_.sample_rate > 0 ? fmt::format("counts at {} Hz", set_.sample_rate) : set_.unit));
    }

    // A user who names the columns has said that the rows are spikes.
    void refuse_other_numbers(const TrainSummary& summary, const ReadOptions& stated) const {
        if (stated.columns.empty() && summary.sampled(set_)) {
            throw BadInput(fmt::format(
                "this looks like a trace, not like spikes: its times are those of a recorder, with "
                "{} beside them; find the spikes in it first, or state the columns if these are "
                "spikes",
                set_.signal.empty() ? "other numbers" : cited(set_.signal)));
        }
        if (stated.columns.empty() && summary.intervals > 0 &&
            summary.spikes > 2 * summary.streams && only_0_and_1(summary)) {
            throw BadInput(
                "it holds only 0 and 1, as a row of bins does; write the time of each spike");
        }
        if (summary.first >= 0) return;
        const std::string complaint =
            options_.shift.empty()
                ? set_.negative
                : fmt::format("after the shift, the first time is {} ms", summary.first);
        if (options_.shift.empty() && summary.spikes >= 3 &&
            4 * summary.negative > 3 * summary.spikes) {
            throw BadInput(fmt::format(
                "{}; most are negative, as voltages are; if they are times, {} moves them",
                complaint, options_.spelled("shift", "MS")));
        }
        const double shift = std::ceil(to_number(options_.shift, '.').value_or(0) - summary.first);
        throw Doubt(complaint, {{{"shift", fmt::to_string(shift)}}}, options_);
    }

    const ReadOptions& options_;
    SpikeSet set_;
    SpikeTrains trains_;
    bool ascended_ = true;  // in the file
    std::string unit_;
    std::string counts_;  // why the times cannot be converted yet
};

}  // namespace

SpikeTrains trains_in_ms(const std::function<SpikeSet(const ReadOptions&)>& read,
                         const std::string& name, const ReadOptions& options) {
    const ReadTrial trial = [&](const ReadOptions& changed) {
        return SpikeReading(read(changed), changed).outcome(options);
    };
    return advised(options, trial,
                   [&] { return SpikeReading(read(options), options).announced(name, trial); });
}

}  // namespace tmgsyn
