// Traces and events as CSV. Numbers read back to the same double.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "io/traces.hpp"

namespace tmgsyn {

inline constexpr std::string_view trace_header = "t,g,i,v\n";
inline constexpr std::string_view event_header = "t,synapse,stream,x,u,y,z,release\n";

std::string trace_rows(const Traces& traces);
std::string event_rows(const Traces& traces);

// Reads a table with t and at least one of g, i and v. Throws BadInput otherwise.
Traces read_traces(const std::filesystem::path& path);

}  // namespace tmgsyn
