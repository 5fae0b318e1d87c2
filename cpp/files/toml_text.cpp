// From text to a TOML document.
#include <algorithm>

#include <fmt/format.h>

#include "files/text/tokens.hpp"
#include "files/toml_table.hpp"
#include "scenario/limits.hpp"
#include "system/messages.hpp"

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
    check_toml_nesting(text);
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
