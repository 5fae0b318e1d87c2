// The command line as plain values, and the subcommands that act on them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "files/text/read_options.hpp"

namespace tmgsyn::cli {

// Scenario files, or a spike file and what goes with it.
struct Input {
    std::vector<std::string> scenarios;
    std::string spikes;
    ReadOptions reading;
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
    unsigned threads = 1;
};

struct Judging {
    std::optional<double> rtol;
    std::optional<double> atol;
    std::string json;
    std::string junit;
    std::string html;
};

struct Simulate {
    Input input;
    Engines engines;
    std::string engine = "port";
    std::string output = "-";
    std::string events;
    std::string plot;
};

struct Verify {
    Input input;
    Engines engines;
    Judging judging;
    std::string engine = "port";
    std::string port;
    std::string reference = "neuron";
    std::string record;
    std::uint64_t random = 0;
    std::uint64_t seed = 1;
    std::vector<std::string> skip;  // patterns of scenario names
    std::string failures = "tmgsyn-failures";
    double shrink_seconds = 20;
};

struct Compare {
    std::string reference;
    std::string candidate;
    ReadOptions reading_reference;
    ReadOptions reading_candidate;
    bool interpolate = false;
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
