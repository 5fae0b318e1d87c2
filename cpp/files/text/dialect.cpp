#include "files/text/dialect.hpp"

#include <algorithm>

#include <fmt/format.h>

#include <tmgsyn/error.hpp>

namespace tmgsyn {
namespace {

// The separator is judged from this many rows. A later row that has another is an error.
constexpr std::size_t sampled_rows = 1000;

using RowSample = std::vector<TextLine>;

bool has_comma(std::string_view text) { return text.find(',') != std::string_view::npos; }

// Whether every comma can be part of a number, if spaces part the cells.
bool commas_lie_in_numbers(const RowSample& sample, char decimal) {
    return std::ranges::all_of(sample, [&](const TextLine& row) {
        return std::ranges::all_of(tokens_of(row.text, ' '), [&](std::string_view cell) {
            return !has_comma(cell) || to_number(cell, decimal);
        });
    });
}

// For rows that have commas, and neither semicolons nor regular tabs.
bool commas_separate(const RowSample& sample, const TextLine& example, std::size_t width,
                     const ReadOptions& options) {
    const bool as_decimal = options.decimal != "point" && commas_lie_in_numbers(sample, ',');
    const bool as_thousands = options.decimal != "comma" && commas_lie_in_numbers(sample, '.');
    if (!as_decimal && !as_thousands) return true;
    const auto spaced = [](const TextLine& row) { return tokens_of(row.text, ' ').size() > 1; };
    if (width == 1 || std::ranges::any_of(sample, spaced)) return false;
    if (width > 1 || !as_decimal) return true;
    if (options.decimal == "comma") return false;
    throw Doubt(fmt::format("line {}: {} may be one number with a decimal comma, or two numbers",
                            example.number, cited(example.text)),
                {{{"decimal", "comma"}}, {{"columns", "time,id"}}, {{"columns", "id,time"}}},
                options);
}

char separator_of(TextLines rows, HeaderShape header, const ReadOptions& options) {
    RowSample sample;
    while (const auto row = sample.size() < sampled_rows ? rows.next_row() : std::nullopt) {
        sample.push_back(*row);
    }
    const auto first_with = [&](char separator) {
        return std::ranges::find_if(sample, [&](const TextLine& row) {
            return separator_in(row.text, {&separator, 1}) == separator;
        });
    };
    // Tabs mark cells, empty ones too, only if they are regular; otherwise they just align.
    const auto regular = [&](const TextLine& row) {
        const Tokens cells = tokens_of(row.text, '\t');
        return cells.size() >= header.width && filled_width(cells) <= header.width;
    };
    if (header.width > 1 && std::ranges::all_of(sample, regular)) return '\t';
    if (options.trains == "columns" && first_with('\t') != sample.end()) return '\t';
    if (header.separator == ',' && tokens_of(sample[0].text, ',').size() >= header.width &&
        separator_in(sample[0].text.substr(0, sample[0].text.find(',')), ";\t") == ' ') {
        return ',';
    }
    for (const char separator : {';', '|'}) {
        if (first_with(separator) != sample.end()) return separator;
    }
    const auto example = first_with(',');
    return example != sample.end() && commas_separate(sample, *example, header.width, options)
               ? ','
               : ' ';
}

// The first cell that is a number with only one of the two marks decides.
char decimal_of(TextLines rows, char separator, const ReadOptions& options) {
    if (!options.decimal.empty()) return options.decimal == "comma" ? ',' : '.';
    if (rows.rest().find(separator == ',' ? '"' : ',') == std::string_view::npos) return '.';
    std::string doubt;
    Tokens cells;
    while (const auto row = rows.next_row()) {
        split_tokens(row->text, separator, cells);
        for (const std::string_view cell : cells) {
            const bool with_point = to_number(cell, '.').has_value();
            if (with_point != to_number(cell, ',').has_value()) return with_point ? '.' : ',';
            if (with_point && has_comma(cell) && doubt.empty()) {
                doubt = fmt::format("line {}: the comma in {}", row->number, cited(cell));
            }
        }
    }
    if (doubt.empty()) return '.';
    throw Doubt(doubt + " may mark decimals or thousands",
                {{{"decimal", "comma"}}, {{"decimal", "point"}}}, options);
}

}  // namespace

Dialect dialect_of(TextLines rows, HeaderShape header, const ReadOptions& options) {
    const char separator = separator_of(rows, header, options);
    return {separator, decimal_of(rows, separator, options)};
}

}  // namespace tmgsyn
