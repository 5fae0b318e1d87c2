#pragma once

#include "cli/options.hpp"
#include "harness/outcome.hpp"

namespace tmgsyn::cli {

// Writes the case as a scenario file, and fills in its path and the command that runs it again.
void save_case(Shrunk& shrunk, const Verify& options);

}  // namespace tmgsyn::cli
