// From two engines and a scenario to an outcome.
#pragma once

#include <span>

#include "engines/engine.hpp"
#include "harness/outcome.hpp"

namespace tmgsyn {

// Compares, and on a failure finds the spike and the causes.
Outcome judge(const Scenario& scenario, const Traces& reference, const Traces& candidate);

// A simple scenario can fit several causes. This keeps for each failure those that fit the most
// other failures too.
void narrow_causes(std::vector<Outcome>& outcomes);

// Shrinks the shortest failure of each cause, all within about `seconds`.
// outcomes[k] belongs to scenarios[k].
void shrink_failures(std::span<const Scenario> scenarios, std::vector<Outcome>& outcomes,
                     Engine& reference, Engine& candidate, double seconds);

}  // namespace tmgsyn
