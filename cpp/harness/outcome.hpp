// All that a report has to show, as plain values.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engines/mechanism.hpp"
#include "harness/comparison.hpp"
#include "harness/sketch.hpp"

namespace tmgsyn {

// The smallest failing case that was found.
struct Shrunk {
    Scenario scenario;
    Comparison comparison;
    std::optional<Arrival> spike;
    std::string file;     // empty until it is saved
    std::string command;  // runs that file again
};

struct Outcome {
    std::string name;
    std::string note;
    Comparison comparison;
    std::optional<Arrival> spike;     // the last one delivered before the two part
    std::vector<std::string> causes;  // each reproduces the failure
    std::optional<Shrunk> shrunk;
    Sketch sketch;
    double seconds = 0;
};

struct ChangedDefault {
    std::string_view name;
    double expected = 0;
    double found = 0;
};

struct Report {
    std::string reference;
    std::string candidate;
    std::optional<MechanismInfo> mechanism;
    std::optional<std::uint64_t> seed;
    std::vector<std::string> notes;
    std::vector<Outcome> outcomes;
    std::string stopped;  // why the run ended early, if an engine failed

    [[nodiscard]] std::vector<ChangedDefault> changed_defaults() const;
    [[nodiscard]] std::size_t failures() const;
    [[nodiscard]] bool passed() const;
};

}  // namespace tmgsyn
