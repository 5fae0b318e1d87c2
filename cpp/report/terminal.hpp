// The report on standard output, in the order of a run.
#pragma once

#include "harness/outcome.hpp"

namespace tmgsyn {

void print_heading(const Report& report);
void print_outcome(const Outcome& outcome);
void print_summary(const Report& report);

}  // namespace tmgsyn
