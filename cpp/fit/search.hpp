#pragma once

#include "problem.hpp"

namespace tmgsyn::fitting {

// The nearest minimum, with the `pinned` axes staying where they start. It ends when a step gains
// less than `tolerance` of the loss.
Candidate descend(const Problem& problem, Place start, const Axes& pinned, double tolerance = 1e-6);

// The same place, but off the level ground next to the bounds, where no descent would move.
Place off_the_bounds(const Problem& problem, Place at);

// The global optimum, then other local ones and the best on each rung of each ladder.
std::vector<Candidate> survey(const Problem& problem);

}  // namespace tmgsyn::fitting
