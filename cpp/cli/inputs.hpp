// The flags that several subcommands share, and the values that they stand for.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/flags.hpp"
#include "engines/mechanism.hpp"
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

// All but `scenarios`, which the subcommand declares first, as "scenario".
void declare(Flags& flags, Input& input);

// The scenario of --spikes, or those of the files and folders named.
std::vector<Scenario> scenarios_of(const Input& input);

struct Engines {
    std::string mod;
    std::string mechanism;
    std::vector<std::string> rename;  // NAME=OTHER
    double timeout = 0;
    unsigned threads = 1;
};

void declare(Flags& flags, Engines& engines);
MechanismChoice mechanism_of(const Engines& engines);

}  // namespace tmgsyn::cli
