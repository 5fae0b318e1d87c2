#include "harness/diagnosis/trace_diagnosis.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <set>

#include <fmt/format.h>

namespace tmgsyn {
namespace {

using Values = std::vector<double>;

// One signal that differs.
struct Pair {
    const Signal& signal;
    const Values& right;
    const Values& suspect;
    double allowed;

    // Whether suspect[k] is within the tolerance, and `slack(k)` more, of `model(k)` throughout.
    template <class Model, class Slack>
    [[nodiscard]] bool follows(const Model& model, const Slack& slack) const {
        for (std::size_t k = 0; k < right.size(); ++k) {
            if (!(std::abs(suspect[k] - model(k)) <= allowed + slack(k))) return false;
        }
        return true;
    }
};

// How a column of numbers was printed, judged from the longest of them.
struct Printing {
    int digits = 1;    // significant
    int decimals = 0;  // after the point

    explicit Printing(const Values& values) {
        for (const double value : values) {
            if (digits > 15) break;
            if (!std::isnormal(value)) continue;
            std::array<char, 32> text{};
            char* end = std::to_chars(text.begin(), text.end(), std::abs(value),
                                      std::chars_format::scientific)
                            .ptr;
            char* mark = std::find(text.begin(), end, 'e');
            const int count = std::max(1, static_cast<int>(mark - text.begin()) - 1);
            digits = std::max(digits, count);
            decimals = std::max(decimals, count - 1 - std::atoi(mark + 1));
        }
    }

    // The most that printing can have changed a value by. Fewer than three digits are more likely
    // round numbers than rounded ones.
    [[nodiscard]] double rounding(double value) const {
        if (digits > 15 || digits < 3) return 0;
        const double unit = std::pow(10, std::floor(std::log10(std::abs(value))) + 1 - digits);
        return 0.5 * std::max(unit, std::pow(10, -decimals));
    }
};

std::optional<std::string> printed_short(const Pair& pair) {
    const Printing right(pair.right);
    const Printing suspect(pair.suspect);
    const auto same = [&](std::size_t k) { return pair.right[k]; };
    const auto by_suspect = [&](std::size_t k) { return suspect.rounding(pair.suspect[k]); };
    const auto by_right = [&](std::size_t k) { return right.rounding(pair.right[k]); };
    // Two sides that print alike would agree if only the printing were at fault.
    const bool suspect_shorter = suspect.rounding(1) > right.rounding(1) || right.rounding(1) == 0;
    if (right.digits == suspect.digits ||
        !pair.follows(same, [&](std::size_t k) { return by_suspect(k) + by_right(k); })) {
        return std::nullopt;
    }
    return fmt::format("{} was printed with only {} digits", pair.signal.name,
                       suspect_shorter ? suspect.digits : right.digits);
}

bool is_float(double value) { return static_cast<float>(value) == value; }

std::optional<std::string> single_precision(const Pair& pair) {
    // Rounding to 24 bits adds a little in each step, up to a bound. A jump of g multiplies the
    // error of v, so i is held to the bound alone.
    const double bound = 1e-4 * peak_of(pair.right);
    const double step = pair.signal.values == &Traces::i ? bound : bound / 100;
    const auto reach = [&](std::size_t k) {
        return std::min(bound,
                        step + (k > 0 ? std::abs(pair.suspect[k - 1] - pair.right[k - 1]) : 0));
    };
    if (!std::ranges::all_of(pair.suspect, is_float) || std::ranges::all_of(pair.right, is_float) ||
        !pair.follows([&](std::size_t k) { return pair.right[k]; }, reach)) {
        return std::nullopt;
    }
    return fmt::format("{} was kept in single precision", pair.signal.name);
}

std::optional<std::string> scaled(const Pair& pair, const std::string& other) {
    const double factor = factor_at_peak(pair.right, pair.suspect);
    const double slack = std::max(0.0, std::abs(factor) - 1) * pair.allowed;
    const auto nonzero = std::ranges::count_if(pair.right, [](double value) { return value != 0; });
    Pair narrowed = pair;
    narrowed.allowed *= std::min(1.0, std::abs(factor));
    if (nonzero < 2 || !narrowed.follows([&](std::size_t k) { return factor * pair.right[k]; },
                                         [&](std::size_t) { return slack; })) {
        return std::nullopt;
    }
    return factor_sentence(pair.signal, factor, other);
}

std::optional<std::string> shifted(const Pair& pair) {
    const std::size_t last = pair.right.size() - 1;
    const auto none = [](std::size_t) { return 0.0; };
    if (last < 3) return std::nullopt;
    if (pair.follows([&](std::size_t k) { return pair.right[std::max<std::size_t>(k, 1) - 1]; },
                     none)) {
        return fmt::format("{} comes one sample late", pair.signal.name);
    }
    if (pair.follows([&](std::size_t k) { return k == last ? pair.suspect[k] : pair.right[k + 1]; },
                     none)) {
        return fmt::format("{} comes one sample early", pair.signal.name);
    }
    return std::nullopt;
}

// Vector.record(ref, Dt) samples by events, so a sample at a spike's time can come after the spike.
// Either side may be the one: `early` holds the jump there, and decays from it as both do next.
bool holds_jumps_early(const Values& early, const Values& usual, double allowed) {
    for (std::size_t k = 0; k < early.size(); ++k) {
        if (distance(early[k], usual[k]) <= allowed) continue;
        if (k + 2 >= early.size()) return false;
        const double jump = early[k] - usual[k];
        const double before_decay = usual[k + 1] * usual[k + 1] / usual[k + 2];
        if (distance(early[k + 1], usual[k + 1]) > allowed ||
            !(distance(early[k], before_decay) <= 0.01 * std::abs(jump))) {
            return false;
        }
    }
    return true;
}

std::optional<std::string> sampled_by_events(const Pair& pair) {
    const bool suspect = holds_jumps_early(pair.suspect, pair.right, pair.allowed);
    if (pair.signal.values != &Traces::g ||
        !(suspect || holds_jumps_early(pair.right, pair.suspect, pair.allowed)))
        return std::nullopt;
    return fmt::format(
        "g differs only at spikes' times, where the {}'s sample already holds the jump, as "
        "Vector.record(ref, Dt) gives it; Vector.record(ref) does not",
        suspect ? "candidate" : "reference");
}

}  // namespace

std::string limited_precision(const Values& values) {
    const int digits = Printing(values).digits;
    if (digits < 4) return {};  // round numbers, more likely
    if (std::ranges::all_of(values, is_float)) return "single precision";
    return digits > 9 ? "" : fmt::format("single precision, or only {} digits printed", digits);
}

double printing_error(const Values& values) {
    const double peak = peak_of(values);
    return peak > 0 ? Printing(values).rounding(peak) / peak : 0;
}

double factor_at_peak(const Values& right, const Values& suspect) {
    const auto peak =
        std::ranges::max_element(right, {}, [](double value) { return std::abs(value); });
    return suspect[static_cast<std::size_t>(peak - right.begin())] / *peak;
}

std::string factor_sentence(const Signal& signal, double factor, const std::string& other) {
    const auto is = [&](double value) { return std::abs(factor / value - 1) < 1e-9; };
    if (factor == 0) return fmt::format("{} stays at 0", signal.name);
    if (is(-1)) return fmt::format("{} has the opposite sign of {}", signal.name, other);
    std::string sentence = fmt::format("{} is {:.12g} times {}", signal.name, factor, other);
    // The unit without its prefix, and where that prefix stands among the others.
    const std::array<std::string_view, 7> prefixes{"f", "p", "n", "µ", "m", "", "k"};
    const std::string_view base = signal.unit.substr(signal.unit.size() - 1);
    const auto* own = std::ranges::find(prefixes, signal.unit.substr(0, signal.unit.size() - 1));
    for (const auto* prefix = prefixes.begin(); prefix != prefixes.end(); ++prefix) {
        if (prefix != own && is(std::pow(1000, own - prefix))) {
            sentence += fmt::format(": {}{} for {}?", *prefix, base, signal.unit);
        }
    }
    return sentence;
}

std::optional<TraceCause> diagnose_traces(const Traces& right, const Traces& suspect,
                                          const Tolerance& tolerance, const std::string& other) {
    const Comparison comparison = compare(right, suspect, tolerance);
    if (!comparison.mismatch.empty()) return {};
    if (suspect.releases_only) {
        constexpr Signal release{"release", "", nullptr};
        const Values expected = amounts_of(right.events);
        const Values given =
            amounts_of(in_order_of(right.events, suspect.events).value_or(right.events));
        if (std::set(given.begin(), given.end()).size() < 4) return {};  // may be round numbers
        const Pair pair{release, expected, given,
                        tolerance.atol + tolerance.rtol * peak_of(expected)};
        auto cause = printed_short(pair);
        if (!cause) cause = single_precision(pair);
        return cause ? std::optional(TraceCause{*cause, ""}) : std::nullopt;
    }
    TraceCause whole;
    for (const SignalResult& result : comparison.signals) {
        if (!result.first || result.per_stream()) continue;
        const Signal& signal = *std::ranges::find(trace_columns, result.name, &Signal::name);
        const Pair pair{signal, right.*signal.values, suspect.*signal.values, result.allowed};
        auto cause = printed_short(pair);
        if (!cause) cause = single_precision(pair);
        if (!cause) cause = sampled_by_events(pair);
        if (!cause) {
            cause = scaled(pair, other);
            if (cause) whole.of_the_clock = false;
            if (!cause) cause = shifted(pair);
            if (!cause) return {};
            whole.claim += *cause;
        }
        whole.text += (whole.text.empty() ? "" : "; ") + *cause;
    }
    return whole.text.empty() ? std::nullopt : std::optional(whole);
}

}  // namespace tmgsyn
