// Scenarios and engines in, a report out. An engine's failure ends the run, and stands in
// Report::stopped.
#pragma once

#include <functional>
#include <span>

#include "engines/engine.hpp"
#include "harness/outcome.hpp"

namespace tmgsyn {

struct VerifyOptions {
    bool sketches = false;       // keep what the plots need
    double shrink_seconds = 20;  // for all failures together
    Report heading;              // the report starts as this: its question, seed and notes

    // For a caller that shows or stores things during the run. Any may be empty.
    std::function<void(const Report&)> on_start;
    std::function<void(const std::string& task)> on_task;  // "" when the task has ended
    std::function<void(const Scenario&, const Traces&)> on_reference;
    std::function<void(const Outcome&)> on_outcome;
};

// Does the candidate give the reference's numbers? Failures are diagnosed and shrunk.
// With Question::copy, the reference's mod file is the one on trial.
Report verify(std::span<const Scenario> scenarios, Engine& reference, Engine& candidate,
              const VerifyOptions& options = {});

// Does the port approach the exact solution as its step shrinks? The scenarios are those of
// scenarios/converge/: continuous, with spikes half-way between samples that are 1 ms apart.
// With `rtol_chosen`, a port in single precision gets no wider tolerance than another.
Report converge(std::span<const Scenario> scenarios, Engine& port, bool rtol_chosen,
                const VerifyOptions& options = {});

}  // namespace tmgsyn
