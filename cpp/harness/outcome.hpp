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

// How a port's result changes as its step shrinks.
struct Convergence {
    struct Run {
        double dt = 0;     // ms
        double error = 0;  // against the exact solution, over its peak
    };

    std::vector<Run> runs;
    std::optional<double> order;  // none if dt changes no more than rounding does
    std::string precision;        // "single precision"; empty for full doubles
    std::string doubt;            // why a failure that has no cause may be a right port's
};

struct Outcome {
    std::string name;
    std::string note;
    Comparison comparison;
    std::optional<Arrival> spike;     // the last one delivered before the two part
    std::vector<std::string> causes;  // each reproduces the failure
    std::optional<Shrunk> shrunk;
    std::optional<Convergence> convergence;
    Sketch sketch;
    double seconds = 0;
};

struct ChangedDefault {
    std::string_view name;
    double expected = 0;
    double found = 0;
};

enum class Question {
    own_engine,  // do we give NEURON's numbers?
    port,        // does someone's port?
    equations,   // does it solve the same equations?
    copy,        // is this mod file the original?
};

struct Report {
    Question question = Question::own_engine;
    std::string reference;
    std::string candidate;
    std::optional<MechanismInfo> mechanism;
    std::optional<std::uint64_t> seed;
    std::vector<std::string> notes;
    std::vector<Outcome> outcomes;
    std::string stopped;            // why the run ended early, if an engine failed
    std::string in_common;          // what the failing scenarios have, and the passing ones lack
    std::string identity;           // what experiments say of a mod file that differs
    bool misnamed = false;          // that is, that it needs another --rename
    bool another_clock = false;     // a right port on a clock of its own could fail like this
    bool chosen_scenarios = false;  // not the whole suite, so that a pass may say little
    std::size_t stood_in = 0;  // scenarios whose recording is of tmgsyn_stable, not of the copy
    bool no_spikes = false;    // in any scenario

    [[nodiscard]] std::vector<ChangedDefault> changed_defaults() const;
    [[nodiscard]] std::size_t failures() const;
    [[nodiscard]] bool passed() const;
};

}  // namespace tmgsyn
