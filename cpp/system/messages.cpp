#include "system/messages.hpp"

#include <algorithm>
#include <bit>
#include <cctype>
#include <cstdio>
#include <numeric>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace tmgsyn {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
    const auto folded = [](char c) { return std::tolower(static_cast<unsigned char>(c)); };
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t k = 0; k < b.size(); ++k) {
            const std::size_t replaced = diagonal + (folded(letter) == folded(b[k]) ? 0 : 1);
            diagonal = std::exchange(row[k + 1], std::min({replaced, row[k] + 1, row[k + 1] + 1}));
        }
    }
    return row.back();
}

// The length of the UTF-8 character at the front, or 0 where a terminal or XML would object.
std::size_t printable_length(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80) return lead >= 0x20 && lead != 0x7f ? 1 : 0;
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    if (length < 2 || length > 4 || length > text.size()) return 0;
    unsigned code = lead & (0x7fU >> length);
    for (const char byte : text.substr(1, length - 1)) {
        if ((static_cast<unsigned char>(byte) & 0xc0U) != 0x80) return 0;
        code = code << 6U | (static_cast<unsigned char>(byte) & 0x3fU);
    }
    const unsigned lowest = length == 2 ? 0xa0 : length == 3 ? 0x800 : 0x10000;
    const bool reserved = (code >= 0xd800 && code < 0xe000) || code == 0xfffe || code == 0xffff;
    return code < lowest || code > 0x10ffff || reserved ? 0 : length;
}

}  // namespace

void notice(std::string_view text) { fmt::print(stderr, "tmgsyn: {}\n", printable(text)); }

std::string printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const std::size_t length = printable_length(text);
        result += length > 0 ? std::string(text.substr(0, length))
                             : fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return result;
}

std::string printable_lines(std::string_view text) {
    std::string result;
    for (std::size_t at = 0; (at = text.find_first_of("\n\t")) != std::string_view::npos;) {
        result += printable(text.substr(0, at)) + text[at];
        text.remove_prefix(at + 1);
    }
    return result + printable(text);
}

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string unknown_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string_view>& known) {
    name = name.substr(0, 60);
    const std::string_view nearest = std::ranges::min(
        known, {}, [&](std::string_view candidate) { return edit_distance(name, candidate); });
    return fmt::format("unknown {} '{}'; did you mean '{}'? Known: {}", kind, printable(name),
                       nearest, fmt::join(known, ", "));
}

}  // namespace tmgsyn
