#include "files/text/tokens.hpp"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <utility>

#include "scenario/limits.hpp"
#include "system/messages.hpp"
#include "system/numbers.hpp"

namespace tmgsyn {
namespace {

constexpr std::string_view no_break_space = "\u00a0";

bool is_blank(char c) { return c == ' ' || c == '\t'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::string_view unpadded(std::string_view text) {
    for (std::size_t size = 0; !text.empty() && size != text.size();) {
        size = text.size();
        while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
        while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
        if (text.starts_with(no_break_space)) text.remove_prefix(no_break_space.size());
        if (text.ends_with(no_break_space)) text.remove_suffix(no_break_space.size());
    }
    return text;
}

// #N/A, #DIV/0! and their translations stand where a number was lost; they are no comments.
bool is_spreadsheet_error(std::string_view text) {
    const std::string_view word = text.substr(0, text.find_first_of(" \t,;"));
    return word == "#N/A" || word == "#N/D" || word == "#NV" ||
           (word.size() > 3 && word[1] >= 'A' && word[2] <= 'Z' &&
            (word.back() == '!' || word.back() == '?'));
}

// The length of the mark that makes this text a comment, or 0.
std::size_t comment_mark(std::string_view text) {
    if (text.starts_with("```")) return text.size();
    if (text.starts_with("//")) return 2;
    if (text.starts_with('%') || (text.starts_with('#') && !is_spreadsheet_error(text))) {
        return std::min(text.find_first_not_of(text[0]), text.size());
    }
    return 0;
}

// Where the quote that opens at `start` closes; `start` itself if none opens or closes.
std::size_t closing_quote(std::string_view line, std::size_t start) {
    if (start >= line.size() || (line[start] != '"' && line[start] != '\'')) return start;
    for (std::size_t k = start + 1; (k = line.find(line[start], k)) != std::string_view::npos;) {
        if (k + 1 == line.size() || line[k + 1] != line[start]) return k;
        k += 2;
    }
    return start;
}

// The first line end outside the quotes around a cell. Other quotes are characters like any.
std::size_t row_end(std::string_view text) {
    constexpr std::string_view borders = " \t,;|\n";
    const auto is_border = [&](std::size_t k) {
        return k >= text.size() || borders.find(text[k]) != std::string_view::npos;
    };
    std::size_t at = 0;
    for (; (at = text.find_first_of("\"\n", at)) < text.size() && text[at] == '"'; ++at) {
        if (at > 0 && !is_border(at - 1)) continue;
        const std::size_t close = closing_quote(text, at);
        if (is_border(close + 1)) at = close;
    }
    return at;
}

std::optional<double> plain_number(std::string_view text) {
    double value = 0;
    const auto [end, error] = double_from_chars(text, value);
    if (error == std::errc::invalid_argument || end != text.end()) return std::nullopt;
    // Out of range: strtod gives the 0 or the infinity that the text rounds to.
    return error == std::errc{} ? value : std::strtod(std::string(text).c_str(), nullptr);
}

// The length of a thousands mark with exactly three digits after it, or 0.
std::size_t group_mark(std::string_view text, char decimal) {
    for (const std::string_view mark : {decimal == '.' ? "," : ".", " ", "'", "\u00a0", "\u202f"}) {
        if (!text.starts_with(mark)) continue;
        const std::string_view after = text.substr(mark.size());
        return std::ranges::find_if_not(after, is_digit) - after.begin() == 3 ? mark.size() : 0;
    }
    return 0;
}

}  // namespace

std::optional<TextLine> TextLines::next() {
    for (std::size_t blanks = 0; !rest_.empty(); ++blanks) {
        std::string_view line = rest_.substr(0, rest_.find('\n'));
        const std::size_t number = ++number_;
        const std::string_view text = !line.empty() && is_digit(line[0]) ? line : unpadded(line);
        const std::size_t mark = comment_mark(text);
        if (mark == 0 && line.find('"') != std::string_view::npos) {
            line = rest_.substr(0, row_end(rest_));
            number_ += static_cast<std::size_t>(std::ranges::count(line, '\n'));
        }
        rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
        if (unpadded(line).find_first_not_of(" \t\n,;\"\x1a") == std::string_view::npos) continue;
        if (std::exchange(under_comment_, mark > 0)) blanks = 0;
        return TextLine{mark > 0 ? unpadded(text.substr(mark)) : line, number, mark > 0, blanks};
    }
    return std::nullopt;
}

std::optional<TextLine> TextLines::next_row() {
    std::optional<TextLine> line = next();
    while (line && line->comment) line = next();
    return line;
}

void split_tokens(std::string_view line, char separator, Tokens& cells) {
    cells.clear();
    const bool spaced = separator == ' ';
    for (std::size_t start = 0; start <= line.size();) {
        while (start < line.size() && is_blank(line[start]) && (spaced || line[start] != separator))
            ++start;
        if (spaced && (start == line.size() ||
                       (line[start] == '#' && comment_mark(line.substr(start)) > 0))) {
            break;
        }
        const std::size_t quote = closing_quote(line, start);
        std::size_t end = spaced ? quote : std::min(line.find(separator, quote), line.size());
        while (spaced && end < line.size() && !is_blank(line[end])) ++end;
        std::string_view cell = unpadded(line.substr(start, end - start));
        if (quote > start && cell.size() == quote - start + 1) {
            cell = unpadded(cell.substr(1, cell.size() - 2));
        }
        cells.push_back(cell);
        limits::check("cells in a row", static_cast<double>(cells.size()), limits::cells);
        start = end + 1;
    }
}

Tokens tokens_of(std::string_view line, char separator) {
    Tokens cells;
    split_tokens(line, separator, cells);
    return cells;
}

std::size_t filled_width(const Tokens& cells) {
    std::size_t width = cells.size();
    while (width > 0 && cells[width - 1].empty()) --width;
    return width;
}

char separator_in(std::string_view line, std::string_view candidates) {
    for (const char candidate : candidates) {
        bool quoted = false;
        for (const char c : line) {
            if (c == '"') quoted = !quoted;
            if (c == candidate && !quoted) return candidate;
        }
    }
    return ' ';
}

std::optional<double> to_number(std::string_view cell, char decimal) {
    if (decimal == '.') {
        if (const auto value = plain_number(cell)) return value;
    }
    std::string plain;
    for (const std::string_view sign : {"+", "-", "\u2212"}) {
        if (!cell.starts_with(sign)) continue;
        cell.remove_prefix(sign.size());
        plain = sign == "+" ? "" : "-";
        break;
    }
    const auto copy = [&](std::size_t count) {
        plain += cell.substr(0, count);
        cell.remove_prefix(count);
    };
    const auto lead =
        static_cast<std::size_t>(std::ranges::find_if_not(cell, is_digit) - cell.begin());
    const bool may_group = lead >= 1 && lead <= 3 && cell[0] != '0';
    copy(lead);
    while (const std::size_t mark = may_group ? group_mark(cell, decimal) : 0) {
        cell.remove_prefix(mark);
        copy(3);
    }
    if (decimal == ',' && cell.find('.') != std::string_view::npos) return std::nullopt;
    if (decimal == ',' && lead > 0 && cell.size() > 1 && cell[0] == ',' && is_digit(cell[1])) {
        plain += '.';
        cell.remove_prefix(1);
    }
    if (cell.starts_with('-')) return std::nullopt;
    copy(cell.size());
    return plain_number(plain);
}

bool only_digits(std::string_view cell) {
    return !cell.empty() && std::ranges::all_of(cell, is_digit);
}

std::string cited(std::string_view text) {
    return "'" + printable(text.substr(0, 60)) + (text.size() > 60 ? "...'" : "'");
}

std::string shell_word(std::string_view word) {
    const auto plain = [](char c) {
        return std::isalnum(static_cast<unsigned char>(c)) != 0 ||
               std::string_view("_-./=,").find(c) != std::string_view::npos;
    };
    if (!word.empty() && std::ranges::all_of(word, plain)) return std::string(word);
    std::string text = "'";
    for (const char c : word) text += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
    return text + "'";
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) {
        if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    }
    return lower;
}

}  // namespace tmgsyn
