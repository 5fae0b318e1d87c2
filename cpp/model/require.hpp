// Range checks. Each returns the value, or throws BadInput: "U must lie in [0, 1], got 2".
#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <string>
#include <string_view>

#include <tmgsyn/error.hpp>

namespace tmgsyn::require {

inline std::string text(double value) {
    std::array<char, 32> digits{};
    return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

[[noreturn]] inline void fail(std::string_view name, std::string_view rule, double value) {
    throw BadInput(std::string(name) + " must " + std::string(rule) + ", got " + text(value));
}

inline double finite(std::string_view name, double value) {
    if (!std::isfinite(value)) fail(name, "be finite", value);
    return value;
}

inline double positive(std::string_view name, double value) {
    if (!std::isfinite(value) || value <= 0) fail(name, "be finite and above 0", value);
    return value;
}

inline double non_negative(std::string_view name, double value) {
    if (!std::isfinite(value) || value < 0) fail(name, "be finite and 0 or more", value);
    return value;
}

inline double fraction(std::string_view name, double value) {
    if (!(value >= 0 && value <= 1)) fail(name, "lie in [0, 1]", value);
    return value;
}

inline double not_before(double earliest, double t) {
    if (!std::isfinite(t) || t < earliest) {
        fail("time", "be finite and not before " + text(earliest) + " ms", t);
    }
    return t;
}

inline void index(std::string_view name, std::size_t value, std::size_t count) {
    if (value >= count) {
        fail(name, "be below " + std::to_string(count), static_cast<double>(value));
    }
}

}  // namespace tmgsyn::require
