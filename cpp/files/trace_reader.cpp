#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "files/text/table.hpp"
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
                : ", or name each as in " + options.spelled("columns", "t,g,skip,v")));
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

// Rows of the same time keep their order. Says whether any row moved.
bool sort_by_time(Traces& traces) {
    const std::vector<double>& t = traces.t;
    if (std::is_sorted(t.begin(), t.end()) ||
        std::ranges::any_of(t, [](double value) { return std::isnan(value); })) {
        return false;
    }
    std::vector<std::size_t> order(t.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(),
              [&](std::size_t a, std::size_t b) { return t[a] != t[b] ? t[a] < t[b] : a < b; });
    for (const Signal& signal : trace_columns) {
        const std::vector<double> unsorted = traces.*signal.values;
        for (std::size_t k = 0; k < unsorted.size(); ++k)
            (traces.*signal.values)[k] = unsorted[order[k]];
    }
    return true;
}

}  // namespace

TraceTable parse_traces(std::string_view text, const ReadOptions& options) {
    Table table(text, options, 2);
    TraceTable result{{}, table.description(), {}};
    Traces& traces = result.traces;
    const std::vector<TraceSource> sources = trace_sources(table, options, result);
    table.each_row([&] {
        limits::check("samples", static_cast<double>(traces.t.size()), limits::samples);
        for (const auto& [signal, column, power] : sources) {
            (traces.*signal->values).push_back(times_ten_to(table.number(column), power));
        }
    });
    if (traces.t.empty()) throw BadInput("it has no rows of numbers");
    if (sort_by_time(traces)) result.understood += ", rows sorted by time";
    result.understood += fmt::format("; {}, {} to {} ms", counted(traces.t.size(), "sample"),
                                     traces.t.front(), traces.t.back());
    return result;
}

TraceTable read_trace_table(const std::filesystem::path& path, const ReadOptions& options) {
    options.validate();
    return located(path.string(), [&] {
        refuse_binary(file_start(path));
        return parse_traces(decoded(read_file(path)), options);
    });
}

}  // namespace tmgsyn
