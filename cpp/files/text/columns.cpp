#include "files/text/columns.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <unordered_map>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "files/text/tokens.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

// Titles in lower case, with all but letters and digits taken out.
constexpr std::array<std::pair<Role, std::string_view>, 9> usual_titles{{
    {Role::time,
     "t time times timestamp timestamps spiketime spiketimes spkt spktime spktimes spiket tspike"
     " tspikes tvec eventtime eventtimes arrival arrivals zeit temps tempo tiempo"},
    {Role::id,
     "id ids gid gids spkid idvec node nodeid nodeids neuron neurons neuronid neuronids"
     " neuronindex neuronidx cell cells cellid cellids cellgid cellindex sender senders senderid"
     " unit unitid unitids cluster clusterid sourceid stream streamid train trainid"
     " unitindex unitname neuronname cellname spikeclusters"},
    {Role::site,
     "channel channels channelid channellabel channelname chan ch electrode electrodes electrodeid"
     " tetrode shank well wellid welllabel"},
    {Role::population, "population populations pop popname populationname"},
    {Role::index, "index idx indices unnamed0 row n no nr"},
    {Role::g, "g gsyn syng conductance synapticconductance"},
    {Role::i, "i isyn syni current synapticcurrent"},
    {Role::v,
     "v vm vmem vsoma somav voltage potential membranepotential membranevoltage somavoltage"},
    // The last four would pass for times if they stood alone.
    {Role::skip, "skip isi isis interval intervals"},
}};

// Prefixes with their powers of ten. squashed() leaves only the second byte of the micro sign.
constexpr std::array<std::pair<int, std::string_view>, 4> unit_prefixes{
    {{-3, "m milli"}, {-6, "u \xb5 \u03bc micro"}, {-9, "n nano"}, {-12, "p pico"}}};

// Case is not trusted, so seconds and siemens share 's'. '#' marks counts, which need a rate, and
// '?' units of time that cannot be converted. Neither must be taken for ms.
constexpr std::array<std::pair<char, std::string_view>, 5> unit_bases{{
    {'s', "s sec secs second seconds siemens mho"},
    {'a', "a amp amps ampere amperes"},
    {'v', "v volt volts"},
    {'?', "min mins minutes hours"},
    {'#', "step steps sample samples frame frames tick ticks"},
}};

struct Unit {
    char base = 0;  // 0 if it is no unit
    int power = 0;
};

bool in_word(char c) {
    return static_cast<unsigned char>(c) >= 0x80 || (c >= '0' && c <= '9') ||
           (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

std::string squashed(std::string_view text) {
    std::string word = lower_case(text);
    std::erase_if(word, [](char c) { return !in_word(c) || c == '\xc2' || c == '\xa0'; });
    return word;
}

template <class Value>
Value looked_up(const std::unordered_map<std::string, Value>& known, std::string_view text) {
    const auto found = known.find(squashed(text));
    return found == known.end() ? Value{} : found->second;
}

Role role_of(std::string_view title) {
    static const auto roles = [] {
        std::unordered_map<std::string, Role> known;
        for (const auto& [role, titles] : usual_titles) {
            for (const std::string_view word : tokens_of(titles, ' ')) known.emplace(word, role);
        }
        return known;
    }();
    return looked_up(roles, title);
}

Unit unit_named(std::string_view name) {
    static const auto units = [] {
        std::unordered_map<std::string, Unit> known;
        for (const auto& [base, names] : unit_bases) {
            for (const std::string_view word : tokens_of(names, ' ')) {
                known.emplace(word, Unit{base, 0});
                for (const auto& [power, prefixes] : unit_prefixes) {
                    for (const std::string_view prefix : tokens_of(prefixes, ' ')) {
                        known.emplace(std::string(prefix) += word, Unit{base, power});
                    }
                }
            }
        }
        return known;
    }();
    return looked_up(units, name);
}

// Whether a bare word after a name is its unit: the A of "Cell A" is no ampere.
bool is_unit_after(Role role, std::string_view word) {
    if (role == Role::g || role == Role::i || role == Role::v) return unit_named(word).base != 0;
    return (role == Role::time || (role == Role::unknown && !word.ends_with('S'))) &&
           counts_time(word);
}

// "time in" is "time".
std::string_view without_in(std::string_view stem) {
    while (!stem.empty() && !in_word(stem.back())) stem.remove_suffix(1);
    const bool has_in = stem.size() > 2 && lower_case(stem.substr(stem.size() - 2)) == "in";
    return has_in && role_of(stem) == Role::unknown ? stem.substr(0, stem.size() - 2) : stem;
}

// Whether a word of a header that is parted by spaces belongs to the title before it.
bool continues_title(const std::string& title, std::string_view word) {
    if (word.starts_with('(') || word.starts_with('[') || word == "in" || word == "/") return true;
    if (title.ends_with(')') || title.ends_with(']')) return false;
    const Role role = role_of(title);
    if ((word.size() > 1 || role == Role::time) && is_unit_after(role, word)) return true;
    // Short names such as "t" and "v" stand for themselves.
    return word.size() > 1 && column_titled(title + ' ' + std::string(word)).role != Role::unknown;
}

}  // namespace

TableColumn column_titled(std::string_view title) {
    TableColumn column{std::string(title), Role::unknown, {}};
    if (title.size() > 100) return column;
    std::string plain(title);
    for (std::size_t at = 0; (at = plain.find("\uff08", at)) != std::string::npos;)
        plain.replace(at, 3, "(");
    for (std::size_t at = 0; (at = plain.find("\uff09", at)) != std::string::npos;)
        plain.replace(at, 3, ")");
    std::string_view name = plain;
    // Brackets hold a unit, or a place as in v(0.5).
    for (std::size_t open = 0; (open = name.find_last_of("([")) != std::string_view::npos;) {
        std::string_view inside = name.substr(open + 1);
        inside = inside.substr(0, inside.find_first_of(")]"));
        if (inside.starts_with("in ")) inside.remove_prefix(3);
        if (column.unit.empty() && !to_number(inside, '.')) column.unit = inside;
        name = name.substr(0, open);
    }
    column.role = role_of(name);
    if (!column.unit.empty()) return column;

    // The unit may be the last word, as in time_s, or the last letters, as in timeMs.
    std::size_t last_word = name.size();
    while (last_word > 0 && in_word(name[last_word - 1])) --last_word;
    for (std::size_t cut = last_word; cut < name.size(); ++cut) {
        const bool is_word = cut == last_word;
        if (unit_named(name.substr(cut)).base == 0) continue;
        const Role role = role_of(without_in(name.substr(0, cut)));
        const bool unknown = column.role == Role::unknown;
        if ((is_word ? unknown || role != Role::unknown : unknown && role != Role::unknown) &&
            is_unit_after(role, name.substr(cut))) {
            return {column.title, role, std::string(name.substr(cut))};
        }
    }
    return column;
}

Columns columns_in(std::string_view line, char separator) {
    Tokens cells = tokens_of(line, separator);
    cells.resize(filled_width(cells));
    Columns columns;
    for (const std::string_view cell : cells) {
        if (separator == ' ' && !columns.empty() && columns.back().title.size() < 100 &&
            continues_title(columns.back().title, cell)) {
            columns.back() = column_titled(columns.back().title + ' ' + std::string(cell));
        } else {
            columns.push_back(column_titled(cell));
        }
    }
    return columns;
}

Columns stated_columns(std::string_view list) {
    Columns columns;
    if (list.empty()) return columns;
    for (const std::string_view name : tokens_of(list, ',')) {
        columns.push_back(column_titled(name));
        if (columns.back().role == Role::unknown) {
            throw BadInput(
                unknown_name("column", name, {"time", "id", "population", "g", "i", "v", "skip"}));
        }
    }
    return columns;
}

std::vector<std::string> column_names(const Columns& columns) {
    static constexpr std::array<std::pair<Role, std::string_view>, 7> stated{
        {{Role::time, "time"},
         {Role::id, "id"},
         {Role::site, "id"},
         {Role::population, "population"},
         {Role::g, "g"},
         {Role::i, "i"},
         {Role::v, "v"}}};
    std::vector<std::string> names(columns.size(), "skip");
    for (std::size_t k = 0; k < columns.size(); ++k) {
        for (const auto& [role, name] : stated) {
            if (columns[k].role == role) names[k] = name;
        }
    }
    return names;
}

Answer columns_answer(const std::vector<std::string>& names) {
    return {{"columns", fmt::to_string(fmt::join(names, ","))}};
}

Doubt same_columns(const Columns& columns, std::size_t a, std::size_t b,
                   const ReadOptions& options) {
    std::vector<Answer> answers;
    for (const std::size_t kept : {a, b}) {
        std::vector<std::string> names = column_names(columns);
        for (std::size_t k = 0; k < names.size(); ++k) {
            if (k != kept && columns[k].role == columns[kept].role) names[k] = "skip";
        }
        answers.push_back(columns_answer(names));
    }
    return {fmt::format("the columns {} and {} mean the same", cited(columns[a].title),
                        cited(columns[b].title)),
            answers, options};
}

std::optional<std::size_t> find_column(const Columns& columns, Role role,
                                       const ReadOptions& options) {
    std::optional<std::size_t> found;
    for (std::size_t k = 0; k < columns.size(); ++k) {
        if (columns[k].role != role) continue;
        if (found) throw same_columns(columns, *found, k, options);
        found = k;
    }
    return found;
}

std::string titles_of(const Columns& columns) {
    std::string text;
    for (const TableColumn& column : columns) {
        if (text.size() > 200) return text + ", ...";
        text += (text.empty() ? "" : ", ") + cited(column.title);
    }
    return text;
}

bool has_word(std::string_view text, std::string_view words) {
    std::string spaced = ' ' + lower_case(text.substr(0, 200)) + ' ';
    std::ranges::replace_if(spaced, std::not_fn(in_word), ' ');
    return std::ranges::any_of(tokens_of(words, ' '), [&](std::string_view word) {
        return spaced.find(fmt::format(" {} ", word)) != std::string::npos;
    });
}

bool is_unit(std::string_view unit) { return unit_named(unit).base != 0; }

bool is_time_unit(std::string_view unit) { return unit_named(unit).base == 's'; }

bool is_count(std::string_view unit) { return unit_named(unit).base == '#'; }

bool counts_time(std::string_view unit) {
    return is_time_unit(unit) || is_count(unit) || unit_named(unit).base == '?';
}

std::pair<std::string_view, std::string_view> number_and_unit(std::string_view cell) {
    const std::size_t end = cell.find_last_of("0123456789") + 1;
    const std::size_t unit = cell.find_first_not_of(". ", end);
    if (end == 0 || unit == std::string_view::npos || !counts_time(cell.substr(unit)))
        return {cell, {}};
    return {cell.substr(0, end), cell.substr(unit)};
}

int power_between(std::string_view unit, std::string_view target) {
    if (unit.empty()) return 0;
    const Unit from = unit_named(unit);
    const Unit to = unit_named(target);
    if (from.base != to.base) {
        throw BadInput(
            fmt::format("the unit {} cannot be converted to {}; it must be {}, with or "
                        "without one of the prefixes m, u, n and p",
                        cited(unit), target, target.back()));
    }
    return from.power - to.power;
}

double times_ten_to(double value, int power) {
    if (power == 0 || !std::isfinite(value)) return value;
    std::array<char, 40> text{};
    char* end = std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific).ptr;
    char* exponent = std::find(text.begin(), end, 'e') + 1;
    end = std::to_chars(exponent, text.end(), std::atoi(exponent) + power).ptr;
    return to_number({text.data(), end}, '.').value_or(value);
}

}  // namespace tmgsyn
