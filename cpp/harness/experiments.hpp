// For each question, how a scenario becomes two sets of traces that ought to agree.
#pragma once

#include "engines/engine.hpp"
#include "harness/outcome.hpp"

namespace tmgsyn {

struct Pairing {
    Traces reference;
    Traces candidate;
    Tolerance tolerance;
    std::string note{};
    std::string obstacle{};  // why the two cannot be compared
    std::string cause{};     // of their difference, where the experiment itself has shown it
    bool as_given = true;    // false if a diagnosis has nothing to go on, as in a changed scenario
    std::optional<Convergence> convergence{};
};

// Takes the plain pairing further, where the reference's mod file is on trial: that file is run
// also where the original is unsound, and a failure in an unusual use is traced to that use.
Pairing copy_pairing(const Scenario& scenario, Pairing plain, Engine& reference, Engine& candidate);

// CVODE stalls on a copy that gives NaN or runs away, so a continuous scenario gets a fixed step
// first. This is that run if it went so, and otherwise nothing.
std::optional<Pairing> runaway_pairing(const Scenario& scenario, Engine& reference,
                                       Engine& candidate);

// The exact solution, and the port's results at several steps extrapolated to dt = 0.
Pairing convergence_pairing(const Scenario& scenario, Engine& port, bool rtol_chosen);

}  // namespace tmgsyn
