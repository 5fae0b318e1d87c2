// A table of numbers in text, as programs and people write it. docs/input.md has the rules.
#pragma once

#include <string>
#include <string_view>

#include "files/text/columns.hpp"
#include "files/text/dialect.hpp"
#include "files/text/preamble.hpp"
#include "files/text/tokens.hpp"
#include "system/messages.hpp"

namespace tmgsyn {

// Stands before the first row at first. A copy keeps its own position. Mistakes are BadInput.
class Table {
public:
    // `text` comes from decoded(), and must outlive the table.
    Table(std::string_view text, const ReadOptions& options, std::size_t least_width = 0);
    // For a caller that has found the header itself.
    Table(const Heading& header, TextLines rows, const ReadOptions& options);

    // From the options or else the header; empty if neither names them.
    [[nodiscard]] const Columns& columns() const { return columns_; }
    // The file's own, whatever the options say.
    [[nodiscard]] const Columns& header() const { return header_; }
    // A title or a comment that speaks of samples or steps, or empty.
    [[nodiscard]] std::string_view remark_on_counts() const { return remark_on_counts_; }
    // The unit of time that a title or a comment states, or empty.
    [[nodiscard]] const std::string& remarked_unit() const { return remarked_unit_; }
    // For the user: "text with semicolons and decimal commas".
    [[nodiscard]] std::string description() const;
    [[nodiscard]] char decimal() const { return dialect_.decimal; }

    // Goes from row to row until the action returns false, and says whether it reached the end.
    // Where there are columns, the row has a cell for each. A BadInput gets the line's number.
    template <class Action>
    bool each_row_while(const Action& action) {
        return located_lazily([&] { return place(); },
                              [&] {
                                  while (next()) {
                                      if (!action()) return false;
                                  }
                                  return true;
                              });
    }

    template <class Action>
    void each_row(const Action& action) {
        each_row_while([&] {
            action();
            return true;
        });
    }

    [[nodiscard]] const Tokens& cells() const { return cells_; }
    [[nodiscard]] std::optional<double> try_number(std::size_t column) const;
    [[nodiscard]] double number(std::size_t column) const;
    [[nodiscard]] std::optional<double> number_in(std::string_view cell) const;
    // That the cell is no number.
    [[nodiscard]] std::string complaint(std::size_t column, std::string_view cell) const;
    [[nodiscard]] const TextLine& line() const { return line_; }
    [[nodiscard]] char separator() const { return dialect_.separator; }
    [[nodiscard]] bool keeps_empty_cells() const { return dialect_.separator != ' '; }
    [[nodiscard]] std::string place() const;  // "line 7"

private:
    bool next();
    void settle_columns(Columns header, const ReadOptions& options);

    TextLines rows_;
    Dialect dialect_;
    Columns columns_;
    Columns header_;
    std::string_view header_text_;
    std::string_view remark_on_counts_;
    std::string remarked_unit_;
    std::size_t title_lines_ = 0;
    TextLine line_;
    Tokens cells_;
};

}  // namespace tmgsyn
