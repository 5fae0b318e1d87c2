#include "files/spikes/labels.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include <fmt/format.h>

namespace tmgsyn {
namespace {

constexpr std::string_view label_digits = "0123456789";

// The numbers in a column, as far as they show what it is for.
class ColumnCensus {
public:
    ColumnCensus(const TableColumn& column, bool first)
        : known_(column.role == Role::g || column.role == Role::i || column.role == Role::v ||
                 column.role == Role::skip),
          measure_(known_ || is_measure(column)),
          serial_(column.title.empty() || column.role == Role::index),
          counting_(first && !has_word(column.title, "trial trials sweep sweeps")),
          notes_(has_word(column.title, "note notes comment comments remark remarks")) {}

    void add(std::string_view cell, std::optional<double> number) {
        ++cells_;
        if (!cell.empty()) last_filled_ = cells_;
        if (!number) {
            text_ = text_ || !cell.empty();
            counting_ = false;
            return;
        }
        if (std::isnan(*number)) return;
        if (rows_++ == 0) first_ = *number;
        if (std::exchange(last_, *number) != *number) ++runs_;
        counting_ = counting_ && first_ <= 1 && *number == first_ + rows_ - 1;
        integers_ = integers_ && *number == std::floor(*number);
        negative_ = negative_ && *number < 0;
        if (serial_) {
            values_.push_back(*number);
        } else if (levels_.size() <= most_levels) {
            levels_.insert(*number);
        }
    }

    // Of a column that has more than one value.
    Holds verdict(bool beside_ids) {
        // Some recorders put their settings beside the first rows.
        if (notes_ || (beside_ids && 2 * last_filled_ <= cells_)) return Holds::remarks;
        if (text_ && !measure_) return Holds::labels;
        if (serial_) {
            std::ranges::sort(values_);
            const bool repeats = std::ranges::adjacent_find(values_) != values_.end();
            return repeats ? Holds::labels : Holds::remarks;
        }
        if (counting_) return Holds::remarks;
        if (integers_ && !negative_ && !(beside_ids ? measure_ : known_)) return Holds::labels;
        // The conditions of an experiment are few, or hold for many rows on end.
        const std::size_t count = levels_.size();
        const bool repeat =
            count > 1 && count <= most_levels && 3 * static_cast<double>(count) <= 2 * rows_;
        const bool few = !measure_ && (!beside_ids || count <= few_levels);
        return repeat && (few || 2 * runs_ <= rows_) ? Holds::labels : Holds::measurements;
    }

private:
    static constexpr std::size_t few_levels = 16;
    static constexpr std::size_t most_levels = 1000;

    static bool is_measure(const TableColumn& column) {
        return is_unit(column.unit) ||
               has_word(column.title,
                        "amplitude amplitudes amp peak height width duration energy weight snr "
                        "samples frame frames step steps tick ticks") ||
               lower_case(column.title).starts_with("sample_in");
    }

    bool known_;
    bool measure_;
    bool serial_;
    bool counting_;
    bool notes_;
    bool text_ = false;
    bool integers_ = true;
    bool negative_ = true;
    std::size_t cells_ = 0;
    std::size_t last_filled_ = 0;
    double rows_ = 0;  // with a number
    double runs_ = 0;  // of equal numbers
    double first_ = 0;
    double last_ = NAN;
    std::vector<double> values_;
    std::unordered_set<double> levels_;
};

}  // namespace

bool is_whole(double value) { return value >= 0 && value < 0x1p53 && value == std::floor(value); }

Positions columns_of(const Columns& columns, std::initializer_list<Role> roles) {
    Positions found;
    for (const Role role : roles) {
        for (std::size_t k = 0; k < columns.size(); ++k) {
            if (columns[k].role == role) found.push_back(k);
        }
    }
    return found;
}

std::string label_of(const Table& row, const Positions& key) {
    std::string label;
    for (const std::size_t k : key) {
        if (k != key.front()) label += '\n';
        const double number = row.try_number(k).value_or(-1);
        if (is_whole(number)) {
            label += std::to_string(static_cast<std::uint64_t>(number));
        } else {
            label += row.cells()[k];
        }
    }
    return label;
}

std::string shown_label(std::string label) {
    std::ranges::replace(label, '\n', '/');
    return label;
}

void require_label(const Table& row, std::size_t column) {
    static constexpr std::array<std::string_view, 7> lost{"-",    "?",    "na", "n/a",
                                                          "none", "null", "nan"};
    const std::string_view cell = row.cells()[column];
    const bool numbers = cell.find_first_not_of("0123456789., \t") == std::string_view::npos;
    if (numbers ? !row.try_number(column)
                : (cell[0] == '#' && !row.number_in(cell.substr(1))) ||
                      std::ranges::count(lost, lower_case(cell.substr(0, 5))) > 0) {
        throw BadInput(fmt::format("an id must be a whole number or a name, got {}",
                                   cell.empty() ? "an empty cell" : cited(cell)));
    }
}

bool names_a_total(std::string_view cell) {
    static constexpr std::array<std::string_view, 9> words{
        "total", "totals", "subtotal", "sum", "summe", "gesamt", "mean", "average", "median"};
    if (cell.ends_with(':')) cell.remove_suffix(1);
    if (cell.size() < 3 || (cell[0] >= '0' && cell[0] <= '9')) return false;
    const std::string word = lower_case(cell);
    return std::ranges::count(words, word) > 0 || word.starts_with("total ") ||
           word.ends_with(" total");
}

bool label_before(std::string_view a, std::string_view b) {
    while (!a.empty() && !b.empty()) {
        // A longer run of digits is a larger number.
        const std::size_t in_a = std::min(a.find_first_not_of(label_digits), a.size());
        const std::size_t in_b = std::min(b.find_first_not_of(label_digits), b.size());
        if (in_a != in_b && in_a > 0 && in_b > 0) return in_a < in_b;
        const std::size_t size = std::max<std::size_t>(std::min(in_a, in_b), 1);
        if (a.substr(0, size) != b.substr(0, size)) return a < b;
        a.remove_prefix(size);
        b.remove_prefix(size);
    }
    return a.size() < b.size();
}

IdChoice::IdChoice(const ReadOptions& options) {
    if (options.ids.empty()) return;
    for (const std::string_view text : tokens_of(options.ids, ',')) {
        Item& item = items_.emplace_back(Item{std::string(text)});
        if (text.find_first_not_of("0123456789-:; ") != std::string_view::npos) continue;
        const std::size_t dash = text.find('-');
        item.first = to_number(text.substr(0, dash), '.').value_or(-1);
        item.last = to_number(text.substr(dash + 1), '.').value_or(-1);
        if (item.first < 0 || item.last < item.first) {
            throw BadInput(fmt::format("{}: it must be ids and ranges, as in 0,3,10-19,A1",
                                       options.spelled("ids", options.ids)));
        }
    }
}

template <class Test>
bool IdChoice::any(const Test& test) {
    bool found = items_.empty();
    for (Item& item : items_) {
        if (test(item)) found = item.matched = true;
    }
    return found;
}

bool IdChoice::takes(double id) {
    return any([&](const Item& item) { return item.first <= id && id <= item.last; });
}

bool IdChoice::takes(const std::string& label) {
    if (items_.empty()) return true;
    const std::string shown = shown_label(label);
    const std::string last = label.substr(label.rfind('\n') + 1);
    const double id = to_number(last, '.').value_or(-1);
    return any([&](const Item& item) {
        return (item.first <= id && id <= item.last) || item.text == shown || item.text == last ||
               (item.text.ends_with('/') && shown.starts_with(item.text));
    });
}

std::string IdChoice::unmatched() const {
    std::string list;
    for (const Item& item : items_) {
        if (!item.matched) list += (list.empty() ? "" : ", ") + item.text;
    }
    return list;
}

std::vector<Holds> survey(Table table, std::size_t time, const Positions& key,
                          const std::function<bool(const Table&)>& wanted) {
    const Columns& columns = table.columns();
    std::vector<Holds> result(columns.size(), Holds::one_value);
    Positions others;
    std::vector<ColumnCensus> census;
    for (std::size_t k = 0; k < columns.size(); ++k) {
        if (k == time || std::ranges::count(key, k) > 0) continue;
        others.push_back(k);
        census.emplace_back(columns[k], k == 0);
    }
    if (others.empty()) return result;
    std::unordered_map<std::string, Tokens> first_rows;
    std::vector<bool> varies(others.size());
    table.each_row([&] {
        if (!wanted(table)) return;
        const Tokens& cells = table.cells();
        const Tokens& first = first_rows.try_emplace(label_of(table, key), cells).first->second;
        for (std::size_t n = 0; n < others.size(); ++n) {
            const std::size_t k = others[n];
            census[n].add(cells[k], table.try_number(k));
            if (cells[k] != first[k]) varies[n] = true;
        }
    });
    for (std::size_t n = 0; n < others.size(); ++n) {
        if (varies[n]) result[others[n]] = census[n].verdict(!key.empty());
    }
    return result;
}

}  // namespace tmgsyn
