// Profile limits: how far a parameter can go, with the others refitted, before the data object.
#pragma once

#include "noise.hpp"

namespace tmgsyn::fitting {

struct Limit {
    Candidate last;     // the farthest fit that the data allow
    bool open = false;  // it lies on the parameter's bound
};

// The lower and the upper limit of a coordinate. They span all that is allowed, gaps included.
using Limits = std::array<Limit, 2>;

// For each free axis; `surveyed` is what survey() found.
std::array<Limits, 4> limits_of(const Problem& problem, const Noise& noise,
                                const std::vector<Candidate>& surveyed);

}  // namespace tmgsyn::fitting
