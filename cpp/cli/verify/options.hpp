#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cli/inputs.hpp"
#include "cli/report_files.hpp"

namespace tmgsyn::cli {

struct Verify {
    Input input;
    Engines engines;
    Judging judging;
    std::string engine = "port";
    std::string port;
    std::string function;  // the Python function that `port` stands for
    bool converge = false;
    std::string reference = "neuron";
    std::string record;
    std::uint64_t random = 0;
    std::uint64_t seed = 1;
    bool net = false;
    std::vector<std::string> skip;  // patterns of scenario names
    std::string failures = "tmgsyn-failures";
    double shrink_seconds = 20;

    [[nodiscard]] bool recorded() const { return reference == "recorded"; }
    [[nodiscard]] bool standard() const {
        return input.scenarios.empty() && input.spikes.empty() && random == 0;
    }
    [[nodiscard]] Question question() const {
        if (converge) return Question::equations;
        if (!port.empty()) return Question::port;
        return engines.mod.empty() ? Question::own_engine : Question::copy;
    }
};

// The scenarios to run, each with the tolerance that applies to it.
// What it leaves out or changes, it says in `notes`.
std::vector<Scenario> select_scenarios(const Verify& options, std::vector<std::string>& notes);

// Writes the case as a scenario file, and fills in its path and the command that runs it again.
void save_case(Shrunk& shrunk, const Verify& options);

}  // namespace tmgsyn::cli
