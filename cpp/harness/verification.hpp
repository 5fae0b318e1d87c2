// Scenarios and two engines in, a report out.
#pragma once

#include <functional>
#include <span>

#include "engines/engine.hpp"
#include "harness/outcome.hpp"

namespace tmgsyn {

struct VerifyOptions {
    bool sketches = false;       // keep what the plots need
    double shrink_seconds = 20;  // for all failures together

    // For a caller that shows or stores things during the run. Any may be empty.
    std::function<void(const std::string& task)> on_task;  // "" when the task has ended
    std::function<void(const Scenario&, const Traces&)> on_reference;
    std::function<void(const Outcome&)> on_outcome;
};

// Compares the engines on each scenario; diagnoses and shrinks the failures.
// An engine's failure ends the run, and stands in Report::stopped.
Report verify(std::span<const Scenario> scenarios, Engine& reference, Engine& candidate,
              const VerifyOptions& options = {});

}  // namespace tmgsyn
