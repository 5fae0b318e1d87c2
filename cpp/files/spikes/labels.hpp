// What tells the trains of a spike file, or the cells of a trace file, apart.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "files/text/table.hpp"

namespace tmgsyn {

using Positions = std::vector<std::size_t>;  // of columns

bool is_whole(double value);  // 0 or more, and below 2^53

Positions columns_of(const Columns& columns, std::initializer_list<Role> roles);

// A row's cells in these columns, with 7.0 as 7. Line ends part them, where users write '/'.
std::string label_of(const Table& row, const Positions& key);
std::string shown_label(std::string label);

// Throws BadInput if the cell is empty, marks a lost value, or holds several numbers.
void require_label(const Table& row, std::size_t column);

// "Total", "Mean" and the like.
bool names_a_total(std::string_view cell);

// A2 comes before A10.
bool label_before(std::string_view a, std::string_view b);

// The ids that the user asks for; all, if there are none.
class IdChoice {
public:
    explicit IdChoice(const ReadOptions& options);

    // An item matches a whole label, its last part, or, if it ends in '/', its first parts.
    bool takes(double id);
    bool takes(const std::string& label);
    [[nodiscard]] std::string unmatched() const;  // "4, 6-8"

private:
    struct Item {
        std::string text;
        double first = 1;  // the range is empty if the text is a name
        double last = 0;
        bool matched = false;
    };

    template <class Test>
    bool any(const Test& test);

    std::vector<Item> items_;
};

// What a column holds among the rows that have one label.
enum class Holds {
    one_value,
    labels,        // text, whole numbers or a few levels: it could tell those rows apart
    measurements,  // other numbers
    remarks,       // row numbers or notes
};

// For each column, over the rows that `wanted` accepts.
std::vector<Holds> survey(Table table, std::size_t time, const Positions& key,
                          const std::function<bool(const Table&)>& wanted);

}  // namespace tmgsyn
