// What the titles in a table of amplitudes mean.
#pragma once

#include <string>
#include <string_view>

namespace tmgsyn::amplitudes {

// A `stimulus` column has the amplitudes at one time, where a row is a sweep.
enum class Kind { other, cell, protocol, sweep, time, amplitude, sd, sem, count, skip, stimulus };

struct Title {
    Kind kind = Kind::other;
    std::string unit{};
    std::string time{};  // the number in the title of a stimulus
};

Title title_of(std::string_view text);

// Whether a cell stands for a response that was not measured.
bool is_missing(std::string_view cell);

// Whether a row with this label sums up the others.
bool is_summary(std::string_view label);

}  // namespace tmgsyn::amplitudes
