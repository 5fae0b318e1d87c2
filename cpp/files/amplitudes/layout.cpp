#include "files/amplitudes/layout.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include <fmt/format.h>

#include "files/text/preamble.hpp"

namespace tmgsyn::amplitudes {
namespace {

constexpr std::size_t lines_for_header = 200;

using Titles = std::vector<Title>;

// One of the first lines, read as a header.
struct Line {
    Heading heading;
    Titles titles;
    TextLines from;
    TextLines after;

    [[nodiscard]] bool has(Kind kind) const {
        return std::ranges::count(titles, kind, &Title::kind) > 0;
    }

    [[nodiscard]] std::vector<double> numbers() const {
        std::vector<double> values;
        for (const Title& title : titles) {
            if (title.kind == Kind::stimulus) values.push_back(time_in(title, '.'));
        }
        return values;
    }

    [[nodiscard]] bool has_time_unit() const {
        return std::ranges::any_of(
            titles, [](const Title& t) { return t.kind == Kind::stimulus && !t.unit.empty(); });
    }

    [[nodiscard]] bool surely_header() const {
        return has_time_unit() || has(Kind::cell) || has(Kind::protocol) || has(Kind::sweep) ||
               has(Kind::time);
    }
};

constexpr std::array<std::string_view, 9> own_titles{
    "cell", "protocol", "sweep", "t", "amplitude", "sd", "sem", "count", "skip"};

Titles titles_in(const Columns& columns) {
    Titles titles;
    for (const TableColumn& column : columns) {
        Title& title = titles.emplace_back(title_of(column.title));
        if (title.unit.empty() && title.kind != Kind::stimulus) title.unit = column.unit;
    }
    // Beside a column named amplitude, one named peak is something else.
    const auto is_own = [&](std::size_t k) {
        const std::string_view title = columns[k].title;
        return std::ranges::count(own_titles, title.substr(0, title.find(" ("))) > 0;
    };
    for (std::size_t own = 0; own < titles.size(); ++own) {
        if (!is_own(own)) continue;
        for (std::size_t k = 0; k < titles.size(); ++k) {
            if (titles[k].kind == titles[own].kind && !is_own(k)) titles[k].kind = Kind::other;
        }
    }
    return titles;
}

std::vector<Line> first_lines(std::string_view text) {
    std::vector<Line> lines;
    for (TextLines rest(text); lines.size() < lines_for_header;) {
        const TextLines from = rest;
        const auto line = rest.next();
        if (!line) break;
        const Heading heading(*line);
        lines.push_back({heading, titles_in(heading.columns), from, rest});
    }
    return lines;
}

// The rows from `row` on, under the line before it if that is as wide.
Table table_from(const std::vector<Line>& lines, std::vector<Line>::const_iterator row,
                 std::size_t least_width, const ReadOptions& options) {
    const std::size_t width = std::max(least_width, row->titles.size());
    if (row != lines.begin() && row[-1].titles.size() >= width)
        return {row[-1].heading, row->from, options};
    Heading none = row->heading;
    none.line.text = {};
    none.columns.resize(width);
    for (std::size_t k = 0; k < width; ++k) none.columns[k] = {fmt::format("#{}", k + 1), {}, {}};
    return {none, row->from, options};
}

Layout with_stated(const Table& table, const Titles& stated) {
    Layout layout{table, titles_in(table.columns())};
    if (stated.size() > layout.titles.size()) {
        throw BadInput(fmt::format("--columns names {}, and it has {}",
                                   counted(stated.size(), "column"), layout.titles.size()));
    }
    for (std::size_t k = 0; k < stated.size(); ++k) {
        layout.titles[k].kind = stated[k].kind;
        if (!stated[k].unit.empty()) layout.titles[k].unit = stated[k].unit;
    }
    return layout;
}

std::optional<Table> table_of_stimuli(std::string_view text, const std::vector<Line>& lines,
                                      const Titles& stated, const ReadOptions& options) {
    const auto time = static_cast<std::size_t>(std::ranges::find(stated, Kind::time, &Title::kind) -
                                               stated.begin());
    for (auto line = lines.begin(); line != lines.end(); ++line) {
        const bool names_enough = !stated.empty() || line->has(Kind::amplitude);
        if (line->has(Kind::time) && names_enough && !line->has(Kind::stimulus)) {
            if (line->heading.names_time()) return Table(text, options, 2);
            if (line->heading.separator != ' ' || !line->has(Kind::other))
                return Table(line->heading, line->after, options);
        }
        if (time < stated.size() && time < line->titles.size() && !line->heading.line.comment &&
            line->titles[time].kind == Kind::stimulus) {
            return table_from(lines, line, stated.size(), options);
        }
    }
    return std::nullopt;
}

// Whether they go 0, 1, 2 or 1, 2, 3.
bool only_count(const std::vector<double>& numbers) {
    return !numbers.empty() && (numbers[0] == 0 || numbers[0] == 1) &&
           std::ranges::adjacent_find(numbers, [](double a, double b) { return b != a + 1; }) ==
               numbers.end();
}

// Amplitudes can rise too, so bare numbers must also repeat an interval, or be whole and start at
// 0.
bool gives_times(const Line& line) {
    const std::vector<double> t = line.numbers();
    if (t.size() < 2 || (only_count(t) && !line.has_time_unit())) return false;
    if (line.surely_header()) return true;
    bool regular = false;
    for (std::size_t k = 2; k < t.size(); ++k)
        regular = regular || std::abs(t[k] - 2 * t[k - 1] + t[k - 2]) < 1e-9 * (t[k] - t[k - 1]);
    return std::ranges::is_sorted(t, std::less_equal()) &&
           (regular ||
            (t[0] == 0 && std::ranges::all_of(t, [](double v) { return v == std::floor(v); })));
}

// The first line with several numbers, if it is no sentence above a table with separators.
std::vector<Line>::const_iterator first_with_numbers(const std::vector<Line>& lines) {
    const bool separated = !lines.empty() && lines.back().heading.separator != ' ';
    return std::ranges::find_if(lines, [&](const Line& line) {
        return !line.heading.line.comment && (line.heading.separator != ' ' || !separated) &&
               line.titles.size() > 1 &&
               (line.numbers().size() > 1 || line.titles[0].kind == Kind::stimulus);
    });
}

// Where the times do not start at 0, the column before them may be the first stimulus.
void refuse_lost_start(const Layout& layout) {
    const auto first = std::ranges::find(layout.titles, Kind::stimulus, &Title::kind);
    if (first == layout.titles.begin() || first == layout.titles.end()) return;
    const Kind before = first[-1].kind;
    if ((before != Kind::other && before != Kind::time) || time_in(*first, '.') == 0) return;
    const auto column = static_cast<std::size_t>(first - layout.titles.begin()) - 1;
    throw BadInput(fmt::format(
        "the title {} must be a time such as 0; or name the columns before the stimuli, as in "
        "--columns sweep,skip",
        cited(layout.table.columns()[column].title)));
}

// Among the stimuli, a column that is passed over would be a stimulus that is lost.
void refuse_damaged_times(const Layout& layout) {
    const Titles& titles = layout.titles;
    for (std::size_t k = 1; k < titles.size(); ++k) {
        const std::string& title = layout.table.columns()[k].title;
        const auto here = titles.begin() + static_cast<std::ptrdiff_t>(k);
        const bool between =
            here[-1].kind == Kind::stimulus &&
            std::ranges::count(here, titles.end(), Kind::stimulus, &Title::kind) > 0;
        if (here->kind == Kind::other && (between || title.find_first_of("0123456789") == 0))
            throw BadInput(fmt::format("the title {} must be a time such as 50", cited(title)));
    }
}

Layout layout_of_sweeps(const std::vector<Line>& lines, const Titles& stated,
                        const AmplitudeOptions& options) {
    const auto top = first_with_numbers(lines);
    const bool timed = !options.times.empty();
    // Under the titles t, a, b, c, a column is a sweep, and 0, 98, 105, 110 are no times.
    const bool transposed = top != lines.end() && top != lines.begin() && top[-1].has(Kind::time) &&
                            top[-1].titles.size() == top->titles.size();
    if (top == lines.end() || !(timed || (gives_times(*top) && !transposed))) {
        const auto shown = top == lines.end() || top == lines.begin() ? lines.begin() : top - 1;
        throw BadInput(fmt::format(
            "it needs the columns t and amplitude, or a row for each sweep with the stimulus times "
            "in the header, and has {}; name the columns as in --columns sweep,t,amplitude, or "
            "give the times as in --times 0,50,100",
            titles_of(shown->heading.columns)));
    }
    const bool header = !timed || top->surely_header() || top->numbers() == options.times ||
                        only_count(top->numbers());
    if (timed && !header && gives_times(*top) && top == lines.begin()) {
        throw BadInput(
            fmt::format("line {} may hold other times than --times, or amplitudes; put a line of "
                        "titles in its place or above it",
                        top->heading.line.number));
    }
    Layout layout = with_stated(
        header ? Table(top->heading, top->after, options.reading)
               : table_from(lines, top, stated.size() + options.times.size(), options.reading),
        stated);
    for (std::size_t k = stated.size(); k < layout.titles.size(); ++k) {
        Kind& kind = layout.titles[k].kind;
        if (kind == Kind::cell || kind == Kind::protocol || kind == Kind::sweep) continue;
        const std::string& title = layout.table.columns()[k].title;
        const bool labels = k == 0 &&
                            (title.empty() || layout.titles.size() > options.times.size()) &&
                            top->titles[0].kind != Kind::stimulus;
        if (labels || (k == 0 && title.empty())) {
            kind = Kind::skip;
        } else if (timed && !is_summary(title)) {
            kind = Kind::stimulus;
        }
    }
    refuse_damaged_times(layout);
    if (!timed) refuse_lost_start(layout);
    const auto stimuli =
        static_cast<std::size_t>(std::ranges::count(layout.titles, Kind::stimulus, &Title::kind));
    if (timed && stimuli != options.times.size()) {
        throw BadInput(fmt::format(
            "--times has {}, and there are {} of amplitudes; name any others, from the left, as in "
            "--columns sweep,skip",
            counted(options.times.size(), "time"), counted(stimuli, "column")));
    }
    return layout;
}

}  // namespace

std::optional<std::size_t> Layout::column(Kind kind) const {
    std::optional<std::size_t> found;
    for (std::size_t k = 0; k < titles.size(); ++k) {
        if (titles[k].kind != kind) continue;
        if (found) {
            throw BadInput(fmt::format(
                "the columns {} and {} mean the same; name the columns with --columns NAME,..., "
                "one of these as skip",
                cited(table.columns()[*found].title), cited(table.columns()[k].title)));
        }
        found = k;
    }
    return found;
}

double time_in(const Title& title, char decimal) {
    return to_number(title.time, decimal)
        .value_or(to_number(title.time, decimal == '.' ? ',' : '.').value_or(NAN));
}

Layout layout_of(std::string_view text, const AmplitudeOptions& options) {
    Titles stated;
    for (const std::string& name : options.columns) {
        const Kind kind = stated.emplace_back(title_of(name)).kind;
        if (kind != Kind::other && kind != Kind::stimulus) continue;
        throw BadInput("--columns: " +
                       unknown_name("column", name, {own_titles.begin(), own_titles.end()}));
    }
    const std::vector<Line> lines = first_lines(text);
    if (lines.empty()) throw BadInput("it has no rows of numbers");
    const std::optional<Table> table = table_of_stimuli(text, lines, stated, options.reading);
    if (!table) return layout_of_sweeps(lines, stated, options);

    if (!options.times.empty()) throw BadInput("it has a column of times, so leave out --times");
    Layout layout = with_stated(*table, stated);
    if (!layout.column(Kind::time) || !layout.column(Kind::amplitude)) {
        throw BadInput(
            fmt::format("it needs the columns t and amplitude, and has {}; name them as in "
                        "--columns sweep,t,amplitude",
                        titles_of(table->columns())));
    }
    for (Title& title : layout.titles) {
        if (title.kind == Kind::stimulus) title.kind = Kind::other;
    }
    return layout;
}

}  // namespace tmgsyn::amplitudes
