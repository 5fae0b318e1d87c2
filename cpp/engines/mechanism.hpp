// Which mod file is the reference, and where it cannot be one.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "scenario/scenario.hpp"

namespace tmgsyn {

struct MechanismChoice {
    std::filesystem::path mod;                  // empty: one of ours
    std::string name;                           // empty: the one in the file
    std::map<std::string, std::string> rename;  // tmgsyn's name to this mechanism's

    // `mod`, or else our file for `name`. Throws BadInput if there is none.
    [[nodiscard]] std::filesystem::path file() const;

    // The one for scenarios that need tmgsyn_net: `mod`, or else ours.
    [[nodiscard]] std::filesystem::path net_file() const;
};

// What reports and recordings say of the reference.
struct MechanismInfo {
    std::string neuron;  // "NEURON 9.0.2"
    std::string name;
    std::string sha256;
    std::string stable_sha256;
    std::string net_sha256;  // of net_file()
    Parameters defaults;
};

inline constexpr std::string_view stable_name = "tmgsyn_stable";
inline constexpr std::string_view net_name = "tmgsyn_net";

std::filesystem::path stable_mod_file();

std::string file_sha256(const std::filesystem::path& path);

// Why the original's arithmetic cannot be trusted on this scenario; empty if it can.
std::string why_unsound(const Scenario& scenario);

// One of our mechanisms that takes the place of the chosen one. Both are empty if none does.
struct Substitute {
    std::string_view name;
    std::string note;  // what to tell the user
};

Substitute substitute_for(const Scenario& scenario, const MechanismInfo& chosen);

}  // namespace tmgsyn
