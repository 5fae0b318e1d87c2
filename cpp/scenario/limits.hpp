// Input past these limits is refused before memory is taken for it. docs/input.md lists them.
#pragma once

#include <string_view>

#include <fmt/format.h>

#include <tmgsyn/error.hpp>

namespace tmgsyn::limits {

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
inline constexpr double spikes = 1e3;  // or the fuzzer's time goes into drawing long trains
#else
inline constexpr double spikes = 5e8;  // in a file or a scenario
#endif
inline constexpr double streams = 2e7;         // in a file
inline constexpr double samples = 2e9;         // in a trace
inline constexpr double file_bytes = 64e9;     // not for HDF5, which is read in part
inline constexpr double scenario_bytes = 1e9;  // TOML takes many times its size in memory
inline constexpr double cells = 2e7;           // in a row of a table
inline constexpr double nesting = 64;          // in TOML and JSON

// Counts are doubles here, so that an absurd one cannot wrap around.
inline void check(std::string_view what, double count, double limit) {
    if (!(count <= limit)) {
        throw BadInput(fmt::format("{}: {:.6g} is past the limit of {:g}", what, count, limit));
    }
}

}  // namespace tmgsyn::limits
