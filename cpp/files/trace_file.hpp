// Traces and events as CSV. Numbers read back to the same double.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "files/text/read_options.hpp"
#include "scenario/traces.hpp"

namespace tmgsyn {

inline constexpr std::string_view trace_header = "t,g,i,v\n";
inline constexpr std::string_view event_header = "t,synapse,stream,x,u,y,z,release\n";

std::string trace_rows(const Traces& traces);
std::string event_rows(const Traces& traces);

struct TraceTable {
    Traces traces;           // by time, in NEURON's units
    std::string understood;  // for the user
    std::string unused;      // the titles of the other columns
};

// These read a table with t and at least one of g, i and v, and throw BadInput otherwise.
// NaN and infinity are values like any other.
TraceTable parse_traces(std::string_view text, const ReadOptions& options);
TraceTable read_trace_table(const std::filesystem::path& path, const ReadOptions& options);

// A table of t, synapse, stream and release, which may have no rows. None if the file has no
// column named release, or has traces too.
std::optional<TraceTable> read_release_table(const std::filesystem::path& path);

}  // namespace tmgsyn
