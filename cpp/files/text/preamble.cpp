#include "files/text/preamble.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <tmgsyn/error.hpp>

namespace tmgsyn {
namespace {

// A header is looked for in this many lines and as many comments, and this far into each.
constexpr std::size_t searched_lines = 1000;
constexpr std::size_t searched_bytes = 1U << 16U;

// The words of a line, whatever parts them.
struct Census {
    std::size_t numbers = 0;
    std::size_t others = 0;
    bool number_first = false;

    explicit Census(std::string_view line) {
        line = line.substr(0, std::min(line.find(" #"), searched_bytes));
        for (std::size_t end = 0; !line.empty();
             line.remove_prefix(std::min(end + 1, line.size()))) {
            end = std::min(line.find_first_of(" \t,;|\"'"), line.size());
            if (end == 0) continue;
            const bool number = stands_for_number(line.substr(0, end));
            if (numbers + others == 0) number_first = number;
            ++(number ? numbers : others);
        }
    }

    // A damaged or missing number counts, so that its row is refused and not taken for a title.
    static bool stands_for_number(std::string_view word) {
        const std::string lower = lower_case(word);
        const std::size_t first = word.find_first_not_of("+-.<>~$=[(");
        return to_number(word, '.') || word[0] == '#' || lower == "na" || lower == "n/a" ||
               lower == "null" || lower == "none" ||
               (first < word.size() && word[first] >= '0' && word[first] <= '9');
    }

    [[nodiscard]] bool like_a_row() const { return numbers > 0 && numbers >= others; }
};

// pandas heads unnamed columns ",0,1", and people write "neuron,1,2".
bool is_numbered_header(const Heading& heading) {
    const Columns& columns = heading.columns;
    const bool named =
        columns.size() > 2 && (columns[0].role == Role::id || columns[0].role == Role::site ||
                               columns[0].role == Role::index);
    const std::size_t base = named && columns[1].title == "1" ? 1 : 0;
    for (std::size_t k = 1; k < columns.size(); ++k) {
        if (columns[k].title != std::to_string(base + k - 1)) return false;
    }
    return named || (columns.size() > 1 && columns[0].title.empty());
}

// "Neuron 1,Neuron 2" has as many numbers as words, and no cell that is a number.
bool has_only_titles(const Heading& heading) {
    return heading.separator != ' ' && heading.columns.size() > 1 &&
           std::ranges::none_of(heading.columns, [](const TableColumn& column) {
               return Census(column.title).number_first;
           });
}

bool has_time_under(const Heading& header, const TextLine& row) {
    const Tokens cells = tokens_of(row.text, header.separator);
    const auto time = static_cast<std::size_t>(
        std::ranges::find(header.columns, Role::time, &TableColumn::role) - header.columns.begin());
    return time < cells.size() && (to_number(cells[time], '.') || to_number(cells[time], ','));
}

// Takes the row after the header if it holds the units.
void take_units_row(Preamble& preamble) {
    TextLines after = preamble.rows;
    const auto row = after.next_row();
    if (!row || Census(row->text).numbers > 0) return;
    Columns& columns = preamble.header->columns;
    const Tokens cells = tokens_of(row->text, preamble.header->separator);
    if (filled_width(cells) > columns.size()) return;
    if (preamble.header->separator == ' ' && cells.size() != columns.size()) return;
    Columns with_units = columns;
    for (std::size_t k = 0; k < filled_width(cells); ++k) {
        if (cells[k].empty() || (cells[k] == "-" && cells.size() > 1)) continue;
        if (columns[k].role == Role::time && !counts_time(cells[k])) return;
        with_units[k].unit = cells[k];
    }
    columns = with_units;
    preamble.rows = after;
}

}  // namespace

Heading::Heading(const TextLine& source) : line(source) {
    std::string_view text = line.text.substr(0, searched_bytes);
    for (const std::string_view label : {"columns:", "fields:"}) {
        if (lower_case(text.substr(0, label.size())) == label) text.remove_prefix(label.size());
    }
    separator = separator_in(text, ";\t|,");
    columns = columns_in(text, separator);
}

std::size_t Heading::known() const {
    return columns.size() -
           static_cast<std::size_t>(std::ranges::count(columns, Role::unknown, &TableColumn::role));
}

bool Heading::names_time() const {
    const auto is_number = [](const TableColumn& c) { return to_number(c.title, '.').has_value(); };
    // A sentence can hold the word "time" too.
    const bool sentence = separator == ' ' && columns.size() > 1 &&
                          (known() < 2 || (columns.size() > 4 && columns[0].role == Role::unknown));
    return !sentence && std::ranges::count(columns, Role::time, &TableColumn::role) > 0 &&
           std::ranges::none_of(columns, is_number);
}

Preamble preamble_of(std::string_view text) {
    TextLines lines(text);
    Preamble preamble{{}, std::nullopt, lines};
    std::optional<TextLines> first_row;  // where the rows start if there is no header
    for (std::size_t count = 0; count < searched_lines;) {
        const TextLines before = lines;
        const auto line = lines.next();
        if (!line) break;
        if (!line->comment || preamble.lines.size() < searched_lines)
            preamble.lines.push_back(*line);
        if (line->comment) continue;
        ++count;
        const Census census(line->text);
        if (preamble.header && has_time_under(*preamble.header, *line)) break;
        const Heading heading(*line);
        if (heading.names_time() || (!preamble.header && is_numbered_header(heading))) {
            preamble.header = heading;
            preamble.rows = lines;
        } else if (census.like_a_row() && !has_only_titles(heading)) {
            if (!first_row) first_row = before;
            // Details such as "2024-05-01" or "trials,3" may still have a header under them.
            const std::string_view lead = line->text.substr(0, line->text.find_first_of(",;\t|"));
            const Tokens words = tokens_of(lead, ' ');
            if (census.number_first && (words.empty() || to_number(words[0], '.'))) break;
        } else if (preamble.header && preamble.header->columns.size() == 1 &&
                   heading.separator != ' ' && heading.columns.size() > 1) {
            preamble.header.reset();  // "Spike times" was a title
        } else if (census.number_first && census.others <= 2 && !first_row) {
            first_row = before;
        }
    }
    if (preamble.header) {
        take_units_row(preamble);
    } else if (first_row) {
        preamble.rows = *first_row;
    }
    const auto row = TextLines(preamble.rows).next_row();
    if (!row) throw BadInput("it has no rows of numbers");
    if (!preamble.header && !first_row) {
        throw BadInput(fmt::format("line {}: {} is neither a row of numbers nor a header above one",
                                   row->number, cited(row->text)));
    }
    std::erase_if(preamble.lines, [&](const TextLine& line) { return line.number >= row->number; });
    return preamble;
}

}  // namespace tmgsyn
