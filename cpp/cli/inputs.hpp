// From flags to the values that the harness takes.
#pragma once

#include <string_view>
#include <vector>

#include "cli/options.hpp"
#include "engines/mechanism.hpp"

namespace tmgsyn::cli {

double parse_number(std::string_view flag, std::string_view text);
std::uint64_t parse_whole(std::string_view flag, std::string_view text, std::uint64_t least,
                          std::uint64_t most);

// The scenario of --spikes, or those of the files and folders named.
std::vector<Scenario> scenarios_of(const Input& input);

MechanismChoice mechanism_of(const Engines& engines);

// The tolerance with --rtol and --atol applied.
Tolerance overridden(const Tolerance& tolerance, const Judging& judging);

}  // namespace tmgsyn::cli
