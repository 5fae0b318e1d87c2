#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <tmgsyn/error.hpp>

namespace tmgsyn {

// Prints a line for the user on standard error.
void notice(std::string_view text);

// The text as valid UTF-8 on one line: control characters and stray bytes become \xNN.
std::string printable(std::string_view text);

// The same, keeping line ends and tabs.
std::string printable_lines(std::string_view text);

// "1 spike", "2 spikes".
std::string counted(std::size_t count, std::string_view noun);

// "unknown key 'tau1'; did you mean 'tau_1'? Known: ...".
std::string unknown_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string_view>& known);

// Runs the action, and puts `place()` (a file, a line, a flag) in front of any BadInput from it.
template <class Place, class Action>
auto located_lazily(const Place& place, const Action& action) {
    try {
        return action();
    } catch (const BadInput& error) {
        throw BadInput(place() + ": " + error.what());
    }
}

template <class Action>
auto located(const std::string& place, const Action& action) {
    return located_lazily([&] { return place; }, action);
}

}  // namespace tmgsyn
