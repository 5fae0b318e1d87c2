#pragma once

#include <string>
#include <vector>

#include "cli/options.hpp"
#include "scenario/scenario.hpp"

namespace tmgsyn::cli {

// The scenarios that `verify` is to run, each with the tolerance that applies to it.
// What it leaves out or changes, it says in `notes`.
std::vector<Scenario> select_scenarios(const Verify& options, std::vector<std::string>& notes);

}  // namespace tmgsyn::cli
