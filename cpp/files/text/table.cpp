#include "files/text/table.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "files/text/preamble.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

std::optional<Heading> header_in_comment(const std::vector<TextLine>& lines) {
    // NOLINTNEXTLINE(modernize-loop-convert): it stops at the first line that is no comment
    for (auto line = lines.rbegin(); line != lines.rend() && line->comment; ++line) {
        if (Heading heading(*line); heading.names_time()) return heading;
    }
    return std::nullopt;
}

// The line just above the rows, if it is as wide as they are and does not read like a title.
std::optional<Heading> header_by_shape(const std::vector<TextLine>& lines, std::size_t width) {
    if (lines.empty()) return std::nullopt;
    Heading heading(lines.back());
    if (width == 1 && !heading.line.comment) heading.columns = {column_titled(heading.line.text)};
    const bool title = heading.line.comment
                           ? heading.separator == ' ' || heading.known() == 0
                           : width > 1 && heading.separator == ' ' && heading.known() == 0;
    if (title || heading.columns.size() != width) return std::nullopt;
    return heading;
}

// From a line such as "Spike times (s)", "# times in seconds" or "# units: ms".
std::string unit_remarked_in(const std::vector<TextLine>& lines) {
    for (const TextLine& line : lines) {
        for (const TableColumn& column : Heading(line).columns) {
            if (column.role == Role::time && counts_time(column.unit)) return column.unit;
        }
        const std::string text = lower_case(line.text.substr(0, 200));
        const TableColumn sentence = column_titled(text);
        if (text.starts_with("spike") && counts_time(sentence.unit)) return sentence.unit;
        const std::size_t unit = text.find("unit");
        const std::size_t sign = text.find_first_of(":=,;\t", unit);
        if (sign == std::string::npos || sign > unit + 6) continue;
        const Tokens words = tokens_of(std::string_view(text).substr(sign + 1), ' ');
        if (!words.empty() && counts_time(text.substr(sign))) return std::string(words[0]);
        if (words.size() == 2 && to_number(words[0], '.').value_or(1) != 1 &&
            is_time_unit(words[1])) {
            return fmt::format("{} {}", words[0], words[1]);
        }
    }
    return {};
}

// "times are sample numbers", "sampling rate: 30 kHz" and "30000 samples/s", but not "1000 time
// steps", "samples: 3" or "in steps of 0.1 ms".
bool speaks_of_counts(std::string_view line) {
    std::string text = lower_case(line.substr(0, 200));
    std::ranges::replace_if(
        text, [](char c) { return c == ':' || c == '=' || c == '/'; }, ' ');
    const Tokens words = tokens_of(text, ' ');
    const auto is_amount = [&](std::size_t k) {
        return k < words.size() && to_number(words[k], '.');
    };
    bool plural = false;
    for (std::size_t k = 0; k < words.size(); ++k) {
        if (!has_word(words[k], "samples steps timesteps frames ticks")) continue;
        if (k + 1 < words.size() && has_word(words[k + 1], "s sec per")) return true;
        plural = plural || !(is_amount(k - 1) || is_amount(k - 2) ||
                             (is_amount(k + 1) && !has_word(text, "hz khz")));
    }
    if (has_word(text, "s ms us sec seconds milliseconds microseconds")) return false;
    const bool of_times =
        words.size() == 1 || has_word(text, "time times timestamps unit units in hz khz");
    return (plural && of_times) || has_word(text, "sampling samplerate fs") ||
           text.find("sampled at") != std::string::npos ||
           (has_word(text, "sample step frame") &&
            has_word(text, "rate index indices number numbers count counts points"));
}

// Whether the rows start 0, 1, 2 or 1, 2, 3.
bool rows_are_numbered(TextLines rows, char separator) {
    std::optional<double> last;
    for (int count = 0; count < 10; ++count) {
        const auto row = rows.next_row();
        if (!row) break;
        const Tokens cells = tokens_of(row->text, separator);
        const auto label = cells.empty() ? std::nullopt : to_number(cells[0], '.');
        if (!label || (last ? *label != *last + 1 : *label != 0 && *label != 1)) return false;
        last = label;
    }
    return true;
}

}  // namespace

Table::Table(std::string_view text, const ReadOptions& options, std::size_t least_width)
    : rows_(text) {
    Preamble preamble = preamble_of(text);
    rows_ = preamble.rows;
    std::optional<Heading> header =
        preamble.header ? preamble.header : header_in_comment(preamble.lines);
    HeaderShape shape;
    if (header) {
        shape = {header->columns.size(), header->separator};
    } else if (!preamble.lines.empty() && !preamble.lines.back().comment) {
        // Under "frame,id", a comma is no decimal mark.
        const Heading above(preamble.lines.back());
        if (above.separator == ',' && (above.known() > 0 || options.trains == "columns"))
            shape.width = above.columns.size();
    }
    if (!options.columns.empty()) shape.width = stated_columns(options.columns).size();
    if (options.trains.ends_with("rows")) shape = {};
    shape.width = std::max(shape.width, least_width);
    dialect_ = dialect_of(rows_, shape, options);

    const std::string_view first = TextLines(rows_).next_row().value_or(TextLine{}).text;
    const Tokens cells = tokens_of(first, dialect_.separator);
    const std::size_t width = filled_width(cells);
    if (header && header->separator == '\t' && dialect_.separator == ' ') {
        header->columns = columns_in(header->line.text, ' ');
    }
    if (header && header->columns.size() != width) {
        Columns& named = header->columns;
        // R and pandas print row numbers with no title over them.
        if (named.size() + 1 == width && !header->line.comment &&
            (named.size() > 1 ? dialect_.separator != ',' : first.starts_with('"')) &&
            rows_are_numbered(rows_, dialect_.separator)) {
            named.insert(named.begin(), TableColumn{});
        } else if (named.size() == 1 || (header->line.comment && header->known() < named.size())) {
            header.reset();
        }
    }
    if (!header) header = header_by_shape(preamble.lines, width);
    if (header) {
        header_text_ = header->line.text;
        std::erase_if(preamble.lines,
                      [&](const TextLine& line) { return line.number >= header->line.number; });
    }
    title_lines_ =
        static_cast<std::size_t>(std::ranges::count(preamble.lines, false, &TextLine::comment));
    remarked_unit_ = unit_remarked_in(preamble.lines);
    const auto remark = std::ranges::find_if(preamble.lines, speaks_of_counts, &TextLine::text);
    if (remark != preamble.lines.end()) remark_on_counts_ = remark->text;
    settle_columns(header ? header->columns : Columns{}, options);
}

void Table::settle_columns(Columns header, const ReadOptions& options) {
    const auto timed = [](const TableColumn& column) {
        return column.role == Role::unknown && is_time_unit(column.unit) &&
               !column.unit.ends_with('S');
    };
    if (std::ranges::count(header, Role::time, &TableColumn::role) == 0 &&
        std::ranges::count_if(header, timed) == 1) {
        std::ranges::find_if(header, timed)->role = Role::time;
    }
    header_ = header;
    if (!options.trains.empty()) {
        const auto with_unit = std::ranges::find_if(header, counts_time, &TableColumn::unit);
        if (with_unit != header.end()) remarked_unit_ = with_unit->unit;
        return;
    }
    columns_ = options.columns.empty() ? header : stated_columns(options.columns);
    for (std::size_t k = 0; k < columns_.size() && columns_.size() == header.size(); ++k) {
        if (columns_[k].unit.empty()) columns_[k].unit = header[k].unit;
    }
}

Table::Table(const Heading& header, TextLines rows, const ReadOptions& options)
    : rows_(rows), columns_(header.columns), header_text_(header.line.text) {
    if (!TextLines(rows).next_row()) throw BadInput("it has no rows of numbers");
    dialect_ = dialect_of(rows, {columns_.size(), header.separator}, options);
}

std::string Table::description() const {
    std::string text = dialect_.separator == ' ' ? "text"
                       : dialect_.separator == '\t'
                           ? "text parted by tabs"
                           : fmt::format("text parted by '{}'", dialect_.separator);
    if (dialect_.decimal == ',') text += ", decimal commas";
    if (title_lines_ > 0)
        text += fmt::format(", {} passed over", counted(title_lines_, "title line"));
    return text;
}

bool Table::next() {
    std::optional<TextLine> row = rows_.next_row();
    while (row && row->text == header_text_) row = rows_.next_row();  // files joined with cat
    if (!row) return false;
    line_ = *row;
    split_tokens(row->text, dialect_.separator, cells_);
    if (!columns_.empty() &&
        (cells_.size() < columns_.size() || filled_width(cells_) > columns_.size())) {
        throw BadInput(fmt::format("{} has {}, but the columns are {}{}", cited(row->text),
                                   counted(cells_.size(), "cell"), titles_of(columns_),
                                   rows_.rest().empty() && cells_.size() < columns_.size()
                                       ? "; is the file cut short?"
                                       : ""));
    }
    return true;
}

std::optional<double> Table::number_in(std::string_view cell) const {
    return to_number(cell, dialect_.decimal);
}

std::optional<double> Table::try_number(std::size_t column) const {
    return number_in(cells_[column]);
}

std::string Table::complaint(std::size_t column, std::string_view cell) const {
    return fmt::format(
        "column {} must be a number such as 10{}5, got {}",
        column < columns_.size() ? cited(columns_[column].title) : std::to_string(column + 1),
        dialect_.decimal, cell.empty() ? "an empty cell" : cited(cell));
}

double Table::number(std::size_t column) const {
    if (const auto value = try_number(column)) return *value;
    throw BadInput(complaint(column, cells_[column]));
}

std::string Table::place() const { return fmt::format("line {}", line_.number); }

}  // namespace tmgsyn
