#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "files/spikes/labels.hpp"
#include "files/text/text_file.hpp"
#include "files/trace_file.hpp"
#include "scenario/limits.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

struct TraceSource {
    const Signal* signal;
    std::size_t column;
    int power;  // of ten, to the signal's unit
};

std::vector<TraceSource> trace_sources(const Table& table, const ReadOptions& options,
                                       TraceTable& result) {
    constexpr std::array<Role, trace_columns.size()> roles{Role::time, Role::g, Role::i, Role::v};
    const Columns& columns = table.columns();
    std::vector<TraceSource> sources;
    for (std::size_t k = 0; k < roles.size(); ++k) {
        const auto found = find_column(columns, roles[k], options);
        if (!found) continue;
        const TableColumn& column = columns[*found];
        const Signal& signal = trace_columns[k];
        const std::string& unit =
            column.unit.empty() && k == 0 ? table.remarked_unit() : column.unit;
        const int power = located("column " + cited(column.title),
                                  [&] { return power_between(unit, signal.unit); });
        sources.push_back({&signal, *found, power});
        result.understood +=
            fmt::format(", {} in {}", signal.name, unit.empty() ? signal.unit : unit);
    }
    if (sources.size() < 2 || sources[0].signal->values != time_axis.values) {
        throw BadInput(fmt::format(
            "it needs the columns t and at least one of g, i and v, and has {}; add a header{}",
            columns.empty() ? "no header" : titles_of(columns),
            options.prefix == "--"
                ? ""
                : ", or name each column with " + options.spelled("columns", "LIST")));
    }
    Columns unused;
    for (std::size_t k = 0; k < columns.size(); ++k) {
        if (std::ranges::count(sources, k, &TraceSource::column) == 0) unused.push_back(columns[k]);
    }
    if (!unused.empty()) {
        result.unused = titles_of(unused);
        result.understood += ", not using " + result.unused;
    }
    return sources;
}

// Rows of the same time keep their order. Empty if a time is NaN.
std::vector<std::size_t> order_by_time(const std::vector<double>& t) {
    if (std::ranges::any_of(t, [](double value) { return std::isnan(value); })) return {};
    std::vector<std::size_t> order(t.size());
    std::iota(order.begin(), order.end(), 0);
    if (!std::ranges::is_sorted(t)) {
        std::ranges::sort(order, [&](std::size_t a, std::size_t b) {
            return t[a] != t[b] ? t[a] < t[b] : a < b;
        });
    }
    return order;
}

// The two samples of a jump stand together, and only at some times. Cells and runs that share a
// file give a time other values further on, or give every time the same number of values.
bool has_several_runs(const Traces& traces, const std::vector<std::size_t>& order) {
    std::set<std::size_t> counts;
    std::size_t count = 1;
    bool differ = false;
    for (std::size_t k = 1; k <= order.size(); ++k) {
        if (k == order.size() || traces.t[order[k]] != traces.t[order[k - 1]]) {
            counts.insert(std::exchange(count, 1));
            continue;
        }
        ++count;
        for (const Signal& signal : signals) {
            const std::vector<double>& values = traces.*signal.values;
            if (values.empty() || values[order[k]] == values[order[k - 1]]) continue;
            if (order[k] != order[k - 1] + 1) return true;
            differ = true;
        }
    }
    return differ && counts.size() == 1 && *counts.begin() < order.size();
}

using CellLabels = std::set<std::string, decltype(&label_before)>;

[[noreturn]] void refuse_cells(const CellLabels& cells, const ReadOptions& options) {
    std::vector<std::string> names;
    std::vector<Answer> answers;
    for (auto cell = cells.begin(); cell != cells.end() && names.size() < 3; ++cell) {
        names.push_back(cited(shown_label(*cell)));
        answers.push_back({{"ids", shown_label(*cell)}});
    }
    throw Doubt(fmt::format("it holds the traces of {} ({}{}), and one must be chosen",
                            counted(cells.size(), "cell"), fmt::join(names, ", "),
                            cells.size() > names.size() ? ", ..." : ""),
                answers, options);
}

// Where times repeat, a column of unknown name may tell cells apart. A stated one does not.
void refuse_unnamed_cells(const Table& start, std::size_t time, const Positions& key,
                          const ReadOptions& options) {
    IdChoice choice(options);
    const std::vector<Holds> holds = survey(
        start, time, key, [&](const Table& row) { return choice.takes(label_of(row, key)); });
    std::vector<std::string> names = column_names(start.columns());
    Columns doubtful;
    for (std::size_t k = 0; k < names.size(); ++k) {
        if (holds[k] != Holds::labels || names[k] != "skip") continue;
        names[k] = "id";
        doubtful.push_back(start.columns()[k]);
    }
    if (doubtful.empty()) return;
    throw Doubt(fmt::format("times repeat, and {} may tell cells apart", titles_of(doubtful)),
                {columns_answer(names)}, options);
}

std::string extent_of(const Traces& traces) {
    return fmt::format("{}, {} to {} ms", counted(traces.t.size(), "sample"), traces.t.front(),
                       traces.t.back());
}

}  // namespace

TraceTable parse_traces(std::string_view text, const ReadOptions& options) {
    const Table start(text, options, 2);
    TraceTable result{{}, start.description(), {}};
    Traces& traces = result.traces;
    const Positions key = columns_of(start.columns(), {Role::population, Role::site, Role::id});
    const std::vector<TraceSource> sources = trace_sources(start, options, result);
    IdChoice choice(options);
    CellLabels cells(label_before);
    Table table = start;
    table.each_row([&] {
        const std::string cell = label_of(table, key);
        if (!choice.takes(cell)) return;
        cells.insert(cell);
        limits::check("samples", static_cast<double>(traces.t.size()), limits::samples);
        for (const auto& [signal, column, power] : sources) {
            (traces.*signal->values).push_back(times_ten_to(table.number(column), power));
        }
    });
    if (traces.t.empty()) {
        throw BadInput(options.ids.empty() ? "it has no rows of numbers"
                                           : "it has no rows of the id " + cited(options.ids));
    }

    const std::vector<std::size_t> order = order_by_time(traces.t);
    const bool starts_twice = order.size() > 1 && traces.t[order[0]] == traces.t[order[1]];
    const bool row_numbers = cells.size() == traces.t.size() && !starts_twice;
    if (cells.size() > 1 && !row_numbers) refuse_cells(cells, options);
    const bool several = has_several_runs(traces, order);
    if (several || (starts_twice && options.columns.empty())) {
        refuse_unnamed_cells(start, sources[0].column, key, options);
    }
    if (several) {
        throw BadInput(
            "its times repeat with other values, as if it held several cells or runs; "
            "keep one, or add a column id");
    }
    if (!std::ranges::is_sorted(order)) {
        result.understood += ", rows sorted by time";
        for (const Signal& signal : trace_columns) {
            const std::vector<double> unsorted = traces.*signal.values;
            for (std::size_t k = 0; k < unsorted.size(); ++k)
                (traces.*signal.values)[k] = unsorted[order[k]];
        }
    }
    if (!options.ids.empty()) result.understood += "; id " + cited(shown_label(*cells.begin()));
    result.understood += "; " + extent_of(traces);
    return result;
}

TraceTable read_trace_table(const std::filesystem::path& path, const ReadOptions& options) {
    options.validate();
    return located(path.string(), [&] {
        refuse_binary(file_start(path), path.string());
        const std::string text = decoded(read_file(path));
        const auto trial = [&](const ReadOptions& changed) {
            if (options.prefix == "--") throw BadInput("a port's output has no flags");
            return extent_of(parse_traces(text, changed).traces);
        };
        return advised(options, trial, [&] { return parse_traces(text, options); });
    });
}

}  // namespace tmgsyn
