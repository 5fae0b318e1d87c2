// The command line as plain values, and the subcommands that act on them.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace tmgsyn::cli {

// Scenario files, or a spike file and what goes with it.
struct Input {
    std::vector<std::string> scenarios;
    std::string spikes;
    std::string preset;
    std::vector<std::string> settings;  // NAME=VALUE
    std::optional<double> weight;
    std::optional<double> tstop;
    std::optional<double> dt;
};

struct Engines {
    std::string mod;
    std::string mechanism;
    std::vector<std::string> rename;  // NAME=OTHER
    double timeout = 0;
};

struct Judging {
    std::optional<double> rtol;
    std::optional<double> atol;
};

struct Simulate {
    Input input;
    Engines engines;
    std::string engine = "port";
    std::string output = "-";
    std::string events;
};

struct Verify {
    Input input;
    Engines engines;
    Judging judging;
    std::string engine = "port";
    std::string reference = "neuron";
};

struct Compare {
    std::string reference;
    std::string candidate;
    Judging judging;
};

// Those that compare return whether everything agreed. All throw on bad input or a failed engine.
void simulate(const Simulate& options);
bool verify(const Verify& options);
bool compare(const Compare& options);
void library(bool coreneuron);
[[noreturn]] void run_model(const std::vector<std::string>& arguments);

// Parses the arguments and runs the subcommand.
bool dispatch(int argc, char** argv);

}  // namespace tmgsyn::cli
