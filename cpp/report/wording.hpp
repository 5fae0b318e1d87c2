// The sentences that the reports share. All are printable text on one line.
#pragma once

#include <string>
#include <vector>

#include "harness/outcome.hpp"

namespace tmgsyn {

std::string title(const Report& report);

// The mod file and its hash, the seed, and the notes.
std::vector<std::string> provenance(const Report& report);

// What the errors are relative to.
std::string error_measure(const Report& report);

// The reply to the report's question. Empty for our own engines, and after an engine's failure.
std::string answer(const Report& report);

// The outcome's note, with the order of convergence and the precision.
std::string remark(const Outcome& outcome);

// One for each changed default.
std::vector<std::string> default_changes(const Report& report);

// "2.1e-15 in v", or "0".
std::string worst_error(const Comparison& comparison);

// "1e-12", or "1e-12 + 0.001" with an atol.
std::string tolerance_text(const Tolerance& tolerance);

// "g, i, v".
std::string compared_signals(const Comparison& comparison);

// Where the two part, with both values.
std::string first_difference(const Comparison& comparison, const std::optional<Arrival>& spike);

// The causes, or that none fits.
std::string likely_cause(const Outcome& outcome);

// The tightest tolerance that would pass, as a flag; empty if none would, or only one so wide
// that the check would be empty.
std::string passing_tolerance(const Comparison& comparison);

// The smallest failing case, and how to run it.
std::vector<std::string> shrunk_case(const Shrunk& shrunk);

// All that is known of a failure.
std::vector<std::string> explanation(const Outcome& outcome);

// Text for an element or a quoted attribute of XML or HTML.
std::string markup_escaped(std::string_view text);

}  // namespace tmgsyn
