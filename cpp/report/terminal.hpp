// The report as plain text, in the order of a run.
#pragma once

#include <string>

#include "harness/outcome.hpp"

namespace tmgsyn {

std::string heading_text(const Report& report);
std::string outcome_text(const Outcome& outcome);
std::string summary_text(const Report& report);
std::string answer_text(const Report& report);  // may be empty

// To standard output, at once.
void print_now(const std::string& text);

}  // namespace tmgsyn
