// From text to lines, from a line to tokens (the cells of a table), and from one to a number.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tmgsyn {

struct TextLine {
    std::string_view text;  // of a comment: what follows its mark
    std::size_t number = 0;
    bool comment = false;
    std::size_t blanks_above = 0;  // not counting those under a comment
};

// A position in a text. It passes over blank lines and rows of bare separators. A line goes on
// to the end of a cell in double quotes.
class TextLines {
public:
    explicit TextLines(std::string_view text) : rest_(text) {}

    std::optional<TextLine> next();
    std::optional<TextLine> next_row();  // passes over comments too
    [[nodiscard]] std::string_view rest() const { return rest_; }

private:
    std::string_view rest_;
    std::size_t number_ = 0;
    bool under_comment_ = false;
};

using Tokens = std::vector<std::string_view>;

// Tokens without their quotes and padding. The separator ' ' is any run of spaces and tabs.
void split_tokens(std::string_view line, char separator, Tokens& cells);
Tokens tokens_of(std::string_view line, char separator);

// The number of cells up to the last that is not empty.
std::size_t filled_width(const Tokens& cells);

// The first of `candidates` that stands in the line outside quotes; ' ' if none does.
char separator_in(std::string_view line, std::string_view candidates);

// `decimal` is '.' or ','. The other mark, a space or an apostrophe may part groups of thousands.
// NaN and infinity are numbers here.
std::optional<double> to_number(std::string_view cell, char decimal);

bool only_digits(std::string_view cell);  // and at least one

// For messages: 'text', cut if it is long.
std::string cited(std::string_view text);

// In quotes, if a shell would not take it as one word.
std::string shell_word(std::string_view word);

std::string lower_case(std::string_view text);

}  // namespace tmgsyn
