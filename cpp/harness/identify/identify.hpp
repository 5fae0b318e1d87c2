// What the synapse in a mod file is, found by experiment. docs/identify.md has the method.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "harness/identify/roles.hpp"
#include "harness/identify/waveform.hpp"

namespace tmgsyn {

struct Identity {
    struct Role {
        std::string name;  // ours
        probing::Link link;
        double value = 0;  // at the file's defaults, in our unit
    };

    struct Departure {
        std::string kind;  // a key for programs
        std::string text;
    };

    // One of our mechanisms, run beside the file.
    struct Twin {
        std::string mechanism;
        std::vector<std::pair<std::string, double>> parameters;
        double weight = 1;      // ours for a weight of 1 of theirs
        std::string condition;  // a parameter of theirs that has to be 0
        double error = 0;       // in the current, relative to its peak
    };

    std::filesystem::path file;
    std::string failure;  // why it could not be run; then only `mod` may be filled
    ModInterface mod;

    std::string family = "other";
    std::string pool_family;            // that of our equations, if they were found in it
    std::string grounds;                // the rest of a sentence that starts with the family
    std::optional<probing::Pool> pool;  // its bench is no longer usable
    std::vector<Role> roles;
    std::optional<probing::Waveform> waveform;
    std::string weight;  // what a weight of 1 gives
    std::vector<Departure> departures;
    std::optional<Twin> twin;
    std::map<std::string, std::string> signals;  // its names for g and i, where hoc can see them
};

// A file that does not compile or run is an answer, too.
Identity identify(const Neuron& neuron, const std::filesystem::path& mod);

}  // namespace tmgsyn
