// From text to a TOML document.
#include <algorithm>
#include <cstdint>
#include <span>

#include <fmt/format.h>

#include "files/text/tokens.hpp"
#include "files/toml_table.hpp"
#include "scenario/limits.hpp"
#include "system/messages.hpp"
#include "system/numbers.hpp"

namespace tmgsyn {
namespace {

// The position of the last character of the string that opens at `start`.
std::size_t toml_string_end(std::string_view text, std::size_t start) {
    const char quote = text[start];
    const std::string triple(3, quote);
    const bool long_form = text.substr(start).starts_with(triple);
    for (std::size_t k = start + (long_form ? 3 : 1); k < text.size(); ++k) {
        if (quote == '"' && text[k] == '\\') {
            ++k;
        } else if (long_form && text.substr(k).starts_with(triple)) {
            return std::min(text.find_first_not_of(quote, k), text.size()) - 1;
        } else if (!long_form && (text[k] == quote || text[k] == '\n')) {
            return k;
        }
    }
    return text.size();
}

// toml++ recurses once for each part of a dotted key, with no limit of its own.
void check_toml_nesting(std::string_view text) {
    double brackets = 0;
    double dots = 0;
    std::size_t k = 0;
    const auto place = [&] {
        return fmt::format("line {}", 1 + std::ranges::count(text.substr(0, k), '\n'));
    };
    located_lazily(place, [&] {
        for (; k < text.size(); ++k) {
            const char c = text[k];
            if (c == '"' || c == '\'') k = toml_string_end(text, k);
            if (c == '#') k = std::min(text.find('\n', k), text.size()) - 1;
            if (c == '[' || c == '{') ++brackets;
            if (c == ']' || c == '}') --brackets;
            if (c == '.') ++dots;
            if (c == ',' || c == '=' || c == '\n') dots = 0;
            limits::check("levels of nesting", std::max(brackets, dots), limits::nesting);
        }
    });
}

// toml++ takes 4 µs for a number with a fraction, which is most of the time of a large run. So
// plain ones are read here. It gets a text with short whole numbers in their place, on the same
// lines, and the values are put into its document afterwards.
class LiftedNumbers {
public:
    explicit LiftedNumbers(std::string_view text) : text_(text) {
        std::size_t copied = 0;
        for (std::size_t k = 0; k < text.size(); ++k) {
            const char c = text[k];
            if (c == '"' || c == '\'') k = toml_string_end(text, k);
            if (c == '#') k = std::min(text.find('\n', k), text.size());
            if (c != '=') continue;
            const std::size_t start = after_blanks(k + 1, false);
            const bool list = at(start) == '[';
            if (list && !text.substr(0, text.find_last_not_of(" \t=", k) + 1).ends_with("spikes"))
                continue;
            const std::size_t end = list ? read_list(start) : read_number(start, false);
            if (end == 0) {
                values_.resize(starts_.back());
                continue;
            }
            rest_ += text.substr(copied, start - copied);
            if (list) rest_ += '[';
            rest_ += fmt::format_int(first_stand_in - std::ssize(starts_) + 1).c_str();
            if (list) {
                const auto lines = std::ranges::count(text.substr(start, end - start), '\n');
                rest_.append(static_cast<std::size_t>(lines), '\n') += ']';
            }
            starts_.push_back(values_.size());
            copied = end;
            k = end - 1;
        }
        rest_ += text.substr(copied);
    }

    [[nodiscard]] const std::string& rest() const { return rest_; }

    // False if the text had a number of its own that looks like a stand-in.
    bool put_back(toml::table& document) const { return put_into(document) == starts_.size() - 1; }

private:
    static constexpr std::int64_t first_stand_in = -1001;  // they count down from here

    [[nodiscard]] char at(std::size_t k) const { return k < text_.size() ? text_[k] : '\n'; }

    [[nodiscard]] std::size_t after_blanks(std::size_t k, bool lines) const {
        while (k < text_.size() && (at(k) == ' ' || at(k) == '\t' || (lines && at(k) == '\n'))) ++k;
        return k;
    }

    // These two return the position after what they have read, or 0 if it is left to toml++.
    std::size_t read_number(std::size_t start, bool in_list) {
        std::size_t k = start;
        const auto digits = [&] {
            const std::size_t first = k;
            while (at(k) >= '0' && at(k) <= '9') ++k;
            return k - first;
        };
        if (!in_list && at(k) == '-') ++k;
        const bool zero = at(k) == '0';
        const std::size_t whole = digits();
        if (whole == 0 || whole > (zero ? 1 : 15)) return 0;
        const std::size_t whole_end = k;
        if (at(k) == '.' && (++k, digits() == 0)) return 0;
        if (at(k) == 'e' || at(k) == 'E') {
            k += at(k + 1) == '-' || at(k + 1) == '+' ? 2U : 1U;
            if (digits() == 0) return 0;
        }
        const bool ends =
            at(k) == ',' || std::string_view(" \t\n]}#").find(at(k)) != std::string_view::npos;
        if (!ends || k - start > 60 || (k == whole_end && !in_list)) return 0;
        double value = 0;
        if (double_from_chars(text_.substr(start, k - start), value).ec != std::errc{}) return 0;
        values_.push_back(value);
        return k;
    }

    std::size_t read_list(std::size_t start) {
        std::size_t k = after_blanks(start + 1, true);
        while (at(k) != ']') {
            if ((k = read_number(k, true)) == 0) return 0;
            k = after_blanks(k, true);
            if (at(k) == ']') break;
            if (at(k) != ',') return 0;
            k = after_blanks(k + 1, true);
        }
        return values_.size() > starts_.back() ? k + 1 : 0;
    }

    // Empty unless the node is a stand-in.
    [[nodiscard]] std::span<const double> values_for(const toml::node& node) const {
        const auto* whole = node.as_integer();
        if (whole == nullptr || whole->get() > first_stand_in) return {};
        const auto index = static_cast<std::size_t>(first_stand_in - whole->get());
        if (index + 1 >= starts_.size()) return {};
        return std::span(values_).first(starts_[index + 1]).subspan(starts_[index]);
    }

    // Returns the number of stand-ins that it has found.
    std::size_t put_into(toml::node& node) const {
        std::size_t found = 0;
        if (toml::table* table = node.as_table()) {
            for (auto&& [key, value] : *table) {
                const std::span<const double> values = values_for(value);
                found += values.empty() ? put_into(value) : 1;
                if (!values.empty()) table->insert_or_assign(key, values[0]);
            }
        } else if (toml::array* list = node.as_array(); list != nullptr && !list->empty()) {
            const std::span<const double> values = values_for(list->front());
            if (list->size() == 1 && !values.empty()) {
                list->clear();
                list->push_back(
                    std::string(reinterpret_cast<const char*>(values.data()), values.size_bytes()));
                return 1;
            }
            for (toml::node& item : *list) found += put_into(item);
        }
        return found;
    }

    std::string_view text_;
    std::string rest_;
    std::vector<double> values_;
    std::vector<std::size_t> starts_{0};  // of each stand-in's values
};

std::string_view text_of_line(std::string_view text, std::size_t number) {
    for (; number > 1 && !text.empty(); --number) {
        text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
    }
    return text.substr(0, text.find('\n'));
}

// What editors and habits put into a file that TOML forbids.
std::string_view toml_advice(std::string_view line) {
    const auto has = [&](std::string_view part) { return line.find(part) != std::string::npos; };
    if (has("\u00a0")) return "; the line has a no-break space";
    if (has("\u201c") || has("\u201d") || has("\u2019")) return "; quotes must be straight";
    if (has("\\")) return "; a path with backslashes needs 'single quotes'";
    if (has(",") && !has("[") && !has("{")) return "; decimals take a point, as in 0.5";
    return "";
}

}  // namespace

toml::table parse_toml(std::string_view text) {
    const LiftedNumbers numbers(text);
    check_toml_nesting(numbers.rest());
    try {
        toml::table document = toml::parse(numbers.rest());
        if (numbers.put_back(document)) return document;
    } catch (const toml::parse_error&) {  // the message must come from the real text
    }
    try {
        return toml::parse(text);
    } catch (const toml::parse_error& error) {
        const std::size_t number = error.source().begin.line;
        const std::string_view line = text_of_line(text, number);
        throw BadInput(fmt::format("line {}: not valid TOML: {}: {}{}", number, cited(line),
                                   printable(error.description()), toml_advice(line)));
    }
}

}  // namespace tmgsyn
