// What stands above the rows of a table: titles, comments, a header, a row of units.
#pragma once

#include <optional>
#include <vector>

#include "files/text/columns.hpp"
#include "files/text/tokens.hpp"

namespace tmgsyn {

// A line, read as a header.
struct Heading {
    explicit Heading(const TextLine& source);

    [[nodiscard]] std::size_t known() const;  // columns with a role
    // Whether the line is surely a header, whatever the rows look like.
    [[nodiscard]] bool names_time() const;

    TextLine line;
    char separator;
    Columns columns;
};

struct Preamble {
    std::vector<TextLine> lines;
    std::optional<Heading> header;  // one that names the time
    TextLines rows;                 // has at least one
};

// Throws BadInput if no row follows.
Preamble preamble_of(std::string_view text);

}  // namespace tmgsyn
