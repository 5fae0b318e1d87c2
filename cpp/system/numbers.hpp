// std::from_chars for doubles, which libc++ lacks before version 20.
#pragma once

#ifdef __APPLE__
#include <xlocale.h>
#endif

#include <cerrno>
#include <charconv>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <string>
#include <string_view>

namespace tmgsyn {

inline std::from_chars_result from_chars_by_strtod(std::string_view text, double& value) {
    static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
    // strtod alone would take a plus sign, leading blanks and hexadecimal too.
    const std::string digits(
        text.substr(0, text.starts_with('+') ? 0 : text.find_first_of("xX \t\n\v\f\r")));
    char* end = nullptr;
    errno = 0;
    const double read = strtod_l(digits.c_str(), &end, plain);
    const char* rest = text.data() + (end - digits.c_str());
    if (rest == text.data()) return {rest, std::errc::invalid_argument};
    if (errno == ERANGE && (read == 0 || std::isinf(read)))
        return {rest, std::errc::result_out_of_range};
    value = read;
    return {rest, std::errc{}};
}

inline std::from_chars_result double_from_chars(std::string_view text, double& value) {
#ifdef __cpp_lib_to_chars
    return std::from_chars(text.data(), text.data() + text.size(), value);
#else
    return from_chars_by_strtod(text, value);
#endif
}

}  // namespace tmgsyn
