#include "files/amplitudes/titles.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "files/text/columns.hpp"
#include "files/text/tokens.hpp"

namespace tmgsyn::amplitudes {
namespace {

// In lower case, with all but letters and digits taken out.
constexpr std::array<std::pair<Kind, std::string_view>, 9> known_titles{{
    {Kind::cell, "cell cells cellid cellname neuron neuronid pair pairid connection synapse"},
    {Kind::protocol, "protocol protocolname pattern frequency freq rate"},
    {Kind::sweep,
     "sweep sweeps sweepid sweepno sweepnumber trial trialid trace episode repeat repetition rep"},
    {Kind::time, "stimtime stimulustime pulsetime tstim onset"},
    {Kind::amplitude,
     "amplitude amplitudes amp ampl peak peakamplitude response mean average meanamplitude epsc"
     " ipsc psc epsp ipsp psp epscamplitude ipscamplitude epspamplitude current conductance"},
    {Kind::sd, "sd std stdev stddev standarddeviation"},
    {Kind::sem, "sem se stderr standarderror"},
    {Kind::count, "count n nsweeps ntrials"},
    {Kind::skip, "skip"},
}};

bool is_listed(std::string_view words, std::string_view word) {
    return std::ranges::count(tokens_of(words, ' '), word) > 0;
}

Kind kind_named(std::string_view name) {
    std::string word = lower_case(name);
    std::erase_if(word, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
    for (const auto& [kind, words] : known_titles) {
        if (is_listed(words, word)) return kind;
    }
    return Kind::other;
}

// "50", "50 ms" or "t=0.05 (s)".
Title stimulus_titled(std::string_view text) {
    if (text.starts_with("t=") || text.starts_with("t_") || text.starts_with("t "))
        text.remove_prefix(std::min(text.find_first_not_of("t=_ "), text.size()));
    const std::size_t end = text.find_last_of("0123456789") + 1;
    const std::string number(text.substr(0, end));
    std::string unit(text.substr(end));
    std::erase_if(unit, [](char c) { return std::string_view(" _()[]").find(c) < 6; });
    const bool valid =
        (to_number(number, '.') || to_number(number, ',')) && (unit.empty() || is_time_unit(unit));
    return valid ? Title{Kind::stimulus, unit, number} : Title{};
}

}  // namespace

Title title_of(std::string_view text) {
    if (Title title = stimulus_titled(text); title.kind == Kind::stimulus) return title;
    const TableColumn column = column_titled(text);
    if (column.role == Role::time) return {Kind::time, column.unit};
    const Kind kind = kind_named(text.substr(0, text.find_first_of("([")));
    if (kind != Kind::other) return {kind, column.unit};
    const std::size_t cut = text.find_last_of(" _/");  // as in amplitude_pA
    if (cut == std::string_view::npos) return {};
    const std::string_view unit = text.substr(cut + 1);
    if (!is_unit(unit) && lower_case(unit) != "hz") return {};
    return {kind_named(text.substr(0, cut)), std::string(unit)};
}

bool is_missing(std::string_view cell) {
    return cell.empty() || is_listed("nan na n/a #n/a null none", lower_case(cell));
}

bool is_summary(std::string_view label) {
    return has_word(label,
                    "mean average avg median sd std stdev sem se var variance cv sum total min max"
                    " count") ||
           lower_case(label) == "n";
}

}  // namespace tmgsyn::amplitudes
