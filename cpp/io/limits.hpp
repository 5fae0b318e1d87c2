// Input past these limits is refused before memory is taken for it. docs/formats.md lists them.
#pragma once

#include <string_view>

#include <fmt/core.h>

#include <tmgsyn/error.hpp>

namespace tmgsyn::limits {

inline constexpr double spikes = 5e8;   // in a file or a scenario
inline constexpr double samples = 2e9;  // in a trace

// Counts are doubles here, so that an absurd one cannot wrap around.
inline void check(std::string_view what, double count, double limit) {
    if (!(count <= limit)) {
        throw BadInput(fmt::format("{}: {:.6g} is past the limit of {:g}", what, count, limit));
    }
}

}  // namespace tmgsyn::limits
