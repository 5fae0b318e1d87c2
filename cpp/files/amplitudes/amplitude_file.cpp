#include "files/amplitudes/amplitude_file.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "files/amplitudes/layout.hpp"
#include "files/text/text_file.hpp"
#include "model/require.hpp"

namespace tmgsyn {
namespace amplitudes {
namespace {

class Reader {
public:
    Reader(std::string_view text, const AmplitudeOptions& options)
        : options_(options),
          layout_(layout_of(text, options)),
          table_(layout_.table),
          label_columns_{layout_.column(Kind::cell), layout_.column(Kind::protocol),
                         layout_.column(Kind::sweep)} {}

    AmplitudeTable read() {
        result_.understood = table_.description();
        if (std::ranges::count(layout_.titles, Kind::stimulus, &Title::kind) > 0) {
            read_sweeps();
        } else {
            read_stimuli();
        }
        if (result_.cells.empty()) throw BadInput("it has no rows of amplitudes");
        if (time_unit_.empty()) refuse_short_intervals();
        if (const std::string titles = unused(); !titles.empty())
            result_.understood += ", not using " + titles;
        if (filled_down_) result_.understood += ", an empty label as the one above it";
        return std::move(result_);
    }

private:
    using Labels = std::array<std::string, 3>;  // cell, protocol, sweep

    void read_stimuli() {
        const std::size_t time = layout_.column(Kind::time).value_or(0);
        const std::size_t amplitude = layout_.column(Kind::amplitude).value_or(0);
        const auto sd = layout_.column(Kind::sd);
        const auto spread = sd ? sd : layout_.column(Kind::sem);
        const auto count = layout_.column(Kind::count);
        if (spread.has_value() != count.has_value()) {
            throw BadInput(
                "means need a column count and a column sd or sem; add the other, or name this one "
                "skip with --columns NAME,...");
        }
        result_.unit = layout_.titles[amplitude].unit;
        const int power = time_power(layout_.titles[time].unit);
        result_.understood +=
            fmt::format(", a row for each {}, t in {}", count ? "mean" : "stimulus",
                        time_unit_.empty() ? "ms" : time_unit_);

        std::map<Labels, std::pair<std::size_t, std::size_t>> places;
        table_.each_row([&] {
            const auto& label = label_columns_[2];
            if (label && !count && passed_over(table_.cells()[*label])) return;
            const double t = require::finite("t", times_ten_to(table_.number(time), power));
            Response response{t, measured(amplitude)};
            if (count && spread && !std::isnan(response.amplitude)) {
                response.count = require::positive("count", table_.number(*count));
                if (response.count != 1) {
                    response.sd = require::non_negative("sd", table_.number(*spread)) *
                                  (sd ? 1 : std::sqrt(response.count));
                }
            }
            read_labels();
            if (!places.contains(labels_)) places[labels_] = add_sweep();
            const auto [cell, sweep] = places[labels_];
            insert(response, result_.cells[cell].sweeps[sweep].responses);
        });
    }

    void insert(const Response& response, std::vector<Response>& responses) const {
        const auto place = std::ranges::lower_bound(responses, response.t, {}, &Response::t);
        if (place != responses.end() && place->t == response.t) {
            throw BadInput(fmt::format(
                "t = {} stands twice in one train; tell the trains apart with columns named sweep, "
                "protocol or cell{}",
                response.t, unused().empty() ? "" : ", or use --columns to name " + unused()));
        }
        responses.insert(place, response);
    }

    void read_sweeps() {
        std::vector<std::size_t> columns;
        std::string unit;
        for (std::size_t k = 0; k < layout_.titles.size(); ++k) {
            const Title& title = layout_.titles[k];
            if (title.kind == Kind::stimulus) columns.push_back(k);
            if (title.kind == Kind::stimulus && title.time.empty()) {
                result_.unit = title.unit;  // as in "EPSC 1 (pA)"
            } else if ((title.kind == Kind::stimulus || title.kind == Kind::time) && unit.empty()) {
                unit = title.unit;
            }
        }
        std::vector<double> times;
        for (std::size_t k = 0; k < columns.size(); ++k) {
            const Title& title = layout_.titles[columns[k]];
            times.push_back(options_.times.empty()
                                ? times_ten_to(time_in(title, table_.decimal()),
                                               time_power(title.unit.empty() ? unit : title.unit))
                                : times_ten_to(options_.times[k], time_power("")));
            if (k > 0 && !(times[k] > times[k - 1])) {
                throw BadInput(fmt::format("the stimulus times must rise, got {} ms after {}",
                                           times[k], times[k - 1]));
            }
        }
        result_.understood +=
            fmt::format(", a row for each sweep, stimuli at {} ms", fmt::join(times, ", "));

        table_.each_row([&] {
            if (!row_is_sweep(columns[0])) return;
            read_labels();
            const auto [cell, sweep] = add_sweep();
            for (std::size_t k = 0; k < columns.size(); ++k)
                result_.cells[cell].sweeps[sweep].responses.push_back(
                    {times[k], measured(columns[k])});
        });
    }

    // Judges by the cells to the left of the amplitudes. A cell's or a protocol's name may be any.
    bool row_is_sweep(std::size_t labels) {
        for (std::size_t k = 0; k < labels; ++k) {
            const std::string_view label = table_.cells()[k];
            if (!label.empty() && label == table_.columns()[k].title) {
                throw BadInput(
                    "a second header has other times; for several trains, write a row for each "
                    "stimulus, with the columns protocol, sweep, t and amplitude");
            }
            const Kind kind = layout_.titles[k].kind;
            const bool name = (kind == Kind::cell || kind == Kind::protocol) &&
                              label.find_first_of(" _-") != std::string_view::npos;
            if (!name && passed_over(label)) return false;
        }
        return true;
    }

    bool passed_over(std::string_view label) {
        if (to_number(label, '.') || !is_summary(label)) return false;
        if (summaries_.emplace(label).second)
            result_.understood += fmt::format(", not using rows named {}", cited(label));
        return true;
    }

    [[nodiscard]] double measured(std::size_t column) const {
        if (is_missing(table_.cells()[column])) return NAN;
        return require::finite("an amplitude", table_.number(column));
    }

    // A spreadsheet has a label only in the first row of its block.
    void read_labels() {
        for (std::size_t k = 0; k < labels_.size(); ++k) {
            const std::optional<std::size_t>& column = label_columns_[k];
            if (!column) continue;
            const std::string_view label = table_.cells()[*column];
            if (label.empty()) {
                filled_down_ = filled_down_ || !labels_[k].empty();
                continue;
            }
            labels_[k] = label;
            for (std::size_t at = 0; (at = labels_[k].find("\"\"", at)) != std::string::npos;)
                labels_[k].erase(at++, 1);
        }
    }

    std::pair<std::size_t, std::size_t> add_sweep() {
        const auto [entry, fresh] = cell_numbers_.emplace(labels_[0], result_.cells.size());
        if (fresh) result_.cells.emplace_back();
        RecordedCell& cell = result_.cells[entry->second];
        if (!labels_[0].empty()) cell.name = labels_[0];
        cell.sweeps.push_back({{}, labels_[1]});
        return {entry->second, cell.sweeps.size() - 1};
    }

    int time_power(const std::string& titled) {
        // Each takes the place of those before it.
        for (const std::string& unit :
             {table_.remarked_unit(), titled, options_.reading.time_unit}) {
            if (!unit.empty()) time_unit_ = unit;
        }
        return power_between(time_unit_, "ms");
    }

    // No synapse follows 1 kHz, so such times are seconds, or they count the stimuli.
    void refuse_short_intervals() const {
        std::vector<double> intervals;
        for (const RecordedCell& cell : result_.cells) {
            for (const Sweep& sweep : cell.sweeps) {
                for (std::size_t k = 1; k < sweep.responses.size(); ++k)
                    intervals.push_back(sweep.responses[k].t - sweep.responses[k - 1].t);
            }
        }
        const auto brief = std::ranges::count_if(intervals, [](double d) { return d <= 1; });
        if (4 * static_cast<std::size_t>(brief) <= intervals.size()) return;
        throw BadInput(
            "many stimuli are 1 ms apart or less; if these are times and not the stimuli's "
            "numbers, settle it with --time-unit s or --time-unit ms");
    }

    [[nodiscard]] std::string unused() const {
        Columns columns;
        for (std::size_t k = 0; k < layout_.titles.size(); ++k) {
            if (layout_.titles[k].kind == Kind::other) columns.push_back(table_.columns()[k]);
        }
        return titles_of(columns);
    }

    const AmplitudeOptions& options_;
    Layout layout_;
    Table& table_;
    std::array<std::optional<std::size_t>, 3> label_columns_;
    Labels labels_;
    std::map<std::string, std::size_t> cell_numbers_;
    std::set<std::string> summaries_;
    std::string time_unit_;  // empty if nothing states it
    bool filled_down_ = false;
    AmplitudeTable result_;
};

}  // namespace
}  // namespace amplitudes

AmplitudeTable read_amplitudes(const std::filesystem::path& path, const AmplitudeOptions& options) {
    options.reading.validate();
    return located(path.string(), [&] {
        refuse_binary(file_start(path));
        return amplitudes::Reader(decoded(read_file(path)), options).read();
    });
}

}  // namespace tmgsyn
