#pragma once

#include <string>

#include <boost/test/unit_test.hpp>

#include <tmgsyn/error.hpp>

// The message of the BadInput that the action throws.
template <class Action>
std::string refusal(const Action& action) {
    try {
        action();
    } catch (const tmgsyn::BadInput& error) {
        return error.what();
    }
    return "(accepted)";
}

inline void check_contains(const std::string& text, const std::string& part) {
    BOOST_TEST(text.find(part) != std::string::npos, "'" << part << "' is not in: " << text);
}
