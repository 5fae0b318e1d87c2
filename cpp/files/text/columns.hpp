// What the names in a header mean, and their units.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "files/text/read_options.hpp"

namespace tmgsyn {

// A site, such as an electrode, is an id that may have several units under it.
enum class Role { unknown, skip, time, id, site, population, index, g, i, v };

struct TableColumn {
    std::string title;  // as written
    Role role = Role::unknown;
    std::string unit;  // as written; empty if the title has none
};

using Columns = std::vector<TableColumn>;

TableColumn column_titled(std::string_view title);

// The columns of a header line, up to the last that has a title.
Columns columns_in(std::string_view line, char separator);

// Those of ReadOptions::columns. Throws BadInput on an unknown name.
Columns stated_columns(std::string_view list);

// The reverse: a name for each column, and the option that states these.
std::vector<std::string> column_names(const Columns& columns);
Answer columns_answer(const std::vector<std::string>& names);

// Which of two columns with one role is meant?
Doubt same_columns(const Columns& columns, std::size_t a, std::size_t b,
                   const ReadOptions& options);

// The position of the column with this role, if any. Throws a Doubt if there are two.
std::optional<std::size_t> find_column(const Columns& columns, Role role,
                                       const ReadOptions& options);

// For messages: 'time', 'id'.
std::string titles_of(const Columns& columns);

// Whether the text has one of these words, which are in lower case and parted by spaces.
bool has_word(std::string_view text, std::string_view words);

bool is_unit(std::string_view unit);
bool is_time_unit(std::string_view unit);  // seconds, with any prefix
bool is_count(std::string_view unit);      // samples, steps, frames or ticks
bool counts_time(std::string_view unit);   // any of these, minutes or hours

// "10.5" and "ms", of "10.5 ms". The second is empty unless a unit of time follows a digit.
std::pair<std::string_view, std::string_view> number_and_unit(std::string_view cell);

// The power of ten that takes values in `unit` to `target` ("ms", "µS", "nA" or "mV").
// 0 for an empty unit. Throws BadInput for a unit of anything else.
int power_between(std::string_view unit, std::string_view target);

// Moves the decimal point, so that 0.0041 s is the very double that 4.1 ms is.
double times_ten_to(double value, int power);

}  // namespace tmgsyn
