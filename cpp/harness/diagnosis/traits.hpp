#pragma once

#include <span>
#include <string>

#include "harness/outcome.hpp"

namespace tmgsyn {

// What the failing scenarios have and the passing ones lack, as a sentence; empty if nothing
// tells them apart. Where some failures have a cause, it is about the others.
// outcomes[k] belongs to scenarios[k].
std::string common_trait(std::span<const Scenario> scenarios, std::span<const Outcome> outcomes);

}  // namespace tmgsyn
