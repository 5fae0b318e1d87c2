// A table with a row for each spike, and names for its columns.
#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>

#include "files/spikes/formats.hpp"

namespace tmgsyn {
namespace {

constexpr std::string_view count_titles = "sample samples step steps frame frames tick ticks";

std::optional<std::size_t> time_column(const Columns& columns, const ReadOptions& options) {
    if (const auto time = find_column(columns, Role::time, options)) return time;
    // Alone, or beside row numbers, a column of any name can only be the times.
    const bool alone = columns.size() == 1 || (columns.size() == 2 && columns[0].title.empty());
    if (alone && columns.back().role == Role::unknown) return columns.size() - 1;
    Positions counts = columns_of(columns, {Role::unknown});
    std::erase_if(counts, [&](std::size_t k) { return !has_word(columns[k].title, count_titles); });
    const bool only_other = counts.size() == 1 && columns_of(columns, {Role::unknown}).size() == 1;
    return only_other ? std::optional(counts[0]) : std::nullopt;
}

class NamedReader {
public:
    NamedReader(const Table& start, std::size_t time, const ReadOptions& options)
        : start_(start),
          columns_(start.columns()),
          header_(start.header().size() == columns_.size() ? start.header() : columns_),
          options_(options),
          spikes_(options),
          time_(time),
          population_(find_column(columns_, Role::population, options)) {
        const TableColumn& times = columns_[time];
        spikes_.unit = times.unit.empty() ? start.remarked_unit() : times.unit;

        if (has_word(header_[time].title, count_titles) ||
            has_word(header_[time].title, "index indices idx")) {
            spikes_.counts_hint = "the column is named " + cited(header_[time].title);
        }
        for (const TableColumn& column : header_) {
            if (has_word(column.title, "fs sampling samplerate") ||
                lower_case(column.title) == "sample_rate") {
                spikes_.counts_hint = "it has the column " + cited(column.title);
            }
        }
        // With time_in_steps, NEST writes how long before the end of its step a spike came.
        for (std::size_t k = 0; k < header_.size() && is_count(spikes_.unit); ++k) {
            if (k != time && has_word(header_[k].title, "offset")) offset_ = k;
        }
    }

    SpikeSet read() {
        find_unit_column();
        choose_ids();
        survey_others();
        describe();
        read_rows();
        return std::move(spikes_);
    }

private:
    [[nodiscard]] Positions with_population(Positions key) const {
        if (population_) key.insert(key.begin(), *population_);
        return key;
    }

    // A word that the first row has too is a name like any other.
    [[nodiscard]] bool is_total(const Table& row) const {
        return std::ranges::any_of(may_name_total_,
                                   [&](std::size_t k) { return names_a_total(row.cells()[k]); });
    }

    // Under the title "unit", the cell "ms" names no neuron.
    void find_unit_column() {
        Table table = start_;
        table.each_row_while([&] {
            for (std::size_t k = 0; k < columns_.size(); ++k) {
                const bool free = options_.columns.empty() || columns_[k].role == Role::skip;
                if (free && k != time_ && has_word(header_[k].title, "unit units") &&
                    counts_time(table.cells()[k]) && spikes_.unit.empty()) {
                    unit_ = k;
                    spikes_.unit = table.cells()[k];
                }
            }
            return false;
        });
    }

    void choose_ids() {
        ids_ = columns_of(columns_, {Role::id});
        if (unit_) std::erase(ids_, *unit_);
        if (ids_.size() > 1 && options_.columns.empty()) {
            Doubt doubt = same_columns(columns_, ids_[0], ids_[1], options_);
            doubt.answers.push_back(columns_answer(column_names(columns_)));
            throw Doubt(doubt.question, doubt.answers, options_);
        }
        for (const std::size_t k : columns_of(columns_, {Role::i})) {  // Brian's name for the id
            if (ids_.empty() && lower_case(columns_[k].title) == "i" &&
                columns_of(columns_, {Role::g}).empty()) {
                ids_ = {k};
            }
        }
        const Positions sites = columns_of(columns_, {Role::site});
        may_name_total_ = with_population(columns_of(columns_, {Role::site, Role::id}));
        if (time_ != 0) may_name_total_.push_back(0);
        Table table = start_;
        table.each_row_while([&] {
            if (is_total(table)) may_name_total_.clear();
            return false;
        });
        if (!sites.empty() &&
            (ids_.empty() || !options_.columns.empty() ||
             options_.ids.find('/') != std::string::npos || ids_start_anew_at(sites))) {
            ids_.insert(ids_.begin(), sites.begin(), sites.end());
        }
    }

    // Whether each site numbers its own units. Otherwise a site may be where a spike was largest.
    [[nodiscard]] bool ids_start_anew_at(const Positions& sites) const {
        std::map<std::string, std::set<std::string>> by_site;
        std::set<std::string> all;
        const Positions key = with_population(ids_);
        Table table = start_;
        table.each_row([&] {
            if (is_total(table)) return;
            by_site[label_of(table, sites)].insert(*all.insert(label_of(table, key)).first);
        });
        return by_site.size() > 1 && std::ranges::any_of(by_site, [&](const auto& site) {
                   return site.second.size() == all.size();
               });
    }

    void survey_others() {
        IdChoice choice(options_);
        const std::vector<Holds> holds =
            survey(start_, time_, with_population(ids_), [&](const Table& row) {
                return !is_total(row) &&
                       (options_.ids.empty() ||
                        choice.takes(ids_.empty() ? "0" : label_of(row, ids_))) &&
                       (options_.population.empty() || !population_ ||
                        row.cells()[*population_] == options_.population);
            });
        Positions doubtful;
        for (std::size_t k = 0; k < holds.size(); ++k) {
            if (k == offset_ || k == unit_ || std::ranges::count(ids_, k) > 0) continue;
            const Role role = columns_[k].role;
            if (role == Role::g || role == Role::i || role == Role::v) {
                spikes_.signal = columns_[k].title;
            }
            const bool is_label = holds[k] == Holds::labels && role != Role::v;
            if (is_label) doubtful.push_back(k);
            if (holds[k] == Holds::measurements || holds[k] == Holds::labels)
                spikes_.measured = true;
        }
        if (!doubtful.empty() && options_.columns.empty()) refuse_doubtful(doubtful);
        spikes_.as_spikes = columns_answer(names());
    }

    // The columns as they are used now.
    [[nodiscard]] std::vector<std::string> names() const {
        std::vector<std::string> list(columns_.size(), "skip");
        for (const std::size_t k : ids_) list[k] = "id";
        if (population_) list[*population_] = "population";
        list[time_] = "time";
        return list;
    }

    [[nodiscard]] std::string titles(const Positions& positions) const {
        Columns chosen;
        for (const std::size_t k : positions) chosen.push_back(columns_[k]);
        return titles_of(chosen);
    }

    [[noreturn]] void refuse_doubtful(const Positions& doubtful) const {
        std::vector<std::string> apart = names();
        for (const std::size_t k : doubtful) apart[k] = "id";
        // A lone id is a whole number or a name, and a population can be anything.
        Table table = start_;
        const bool lone = doubtful.size() == 1 && ids_.empty();
        if (lone && !table.each_row_while(
                        [&] { return is_whole(table.try_number(doubtful[0]).value_or(0)); })) {
            apart[doubtful[0]] = "population";
        }
        throw Doubt(fmt::format("the column{} {} may hold ids", doubtful.size() == 1 ? "" : "s",
                                titles(doubtful)),
                    {columns_answer(apart), columns_answer(names())}, options_);
    }

    void describe() {
        spikes_.format = "time in column " + cited(columns_[time_].title);
        if (offset_) spikes_.format += " less " + titles({*offset_});
        if (!ids_.empty()) spikes_.format += ", id in " + titles(ids_);
        const std::vector<std::string> used = names();
        Positions unused;
        for (std::size_t k = 0; k < used.size(); ++k) {
            if (used[k] == "skip" && k != offset_ && k != unit_) unused.push_back(k);
        }
        if (!unused.empty()) spikes_.format += ", not using " + titles(unused);
    }

    SpikeSet::Train& train_of(const Table& row) {
        SpikeSet::Population& population =
            spikes_.population(population_ ? row.cells()[*population_] : "");
        if (ids_.empty()) return spikes_.train(population, 0);
        const auto number = row.try_number(ids_.back());
        SpikeSet::Train& train = number && ids_.size() == 1
                                     ? spikes_.train(population, *number)
                                     : spikes_.train(population, label_of(row, ids_));
        if (!train.chosen) return train;
        for (const std::size_t k : ids_) {
            if (k != ids_.back() || !number) require_label(row, k);
        }
        std::string& example = number ? numbered_ : named_;
        if (example.empty()) example = cited(row.cells()[ids_.back()]) + " on " + row.place();
        return train;
    }

    void read_rows() {
        const double per_ms = to_number(options_.sample_rate, '.').value_or(0) / 1000;
        Table table = start_;
        table.each_row([&] {
            if (is_total(table)) {
                spikes_.pass_total(table);
                return;
            }
            SpikeSet::Train& train = train_of(table);
            if (!train.chosen) return;
            if (unit_ && table.cells()[*unit_] != spikes_.unit) {
                throw BadInput(cited(table.cells()[*unit_]) +
                               " is not the unit of the other times");
            }
            const double t = spikes_.time_in(table, time_, table.cells()[time_]);
            spikes_.add(train, offset_ ? t - table.number(*offset_) * per_ms : t,
                        [&] { return table.place(); });
        });
        if (!numbered_.empty() && !named_.empty() && options_.columns.empty()) {
            throw Doubt(
                fmt::format("the ids are numbers, as {}, and text, as {}; one may be a slip",
                            numbered_, named_),
                {columns_answer(names())}, options_);
        }
    }

    const Table& start_;
    const Columns& columns_;
    const Columns& header_;  // the file's own titles, if it has them
    const ReadOptions& options_;
    SpikeSet spikes_;
    std::size_t time_;
    std::optional<std::size_t> population_;
    std::optional<std::size_t> offset_;
    std::optional<std::size_t> unit_;
    Positions ids_;  // together they make the id
    Positions may_name_total_;
    std::string numbered_;  // an example of each kind of id
    std::string named_;
};

}  // namespace

std::optional<SpikeSet> spikes_by_name(const Table& start, const ReadOptions& options) {
    const auto time = time_column(start.columns(), options);
    if (!time) return std::nullopt;
    return NamedReader(start, *time, options).read();
}

}  // namespace tmgsyn
