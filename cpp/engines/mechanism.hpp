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
};

// What reports and recordings say of the reference.
struct MechanismInfo {
    std::string neuron;  // "NEURON 9.0.2"
    std::string name;
    std::string sha256;
    std::string stable_sha256;
    Parameters defaults;
};

inline constexpr std::string_view stable_name = "tmgsyn_stable";

std::filesystem::path stable_mod_file();

std::string file_sha256(const std::filesystem::path& path);

// Why the original's arithmetic cannot be trusted on this scenario; empty if it can.
std::string why_unsound(const Scenario& scenario);

// What to tell the user when tmgsyn_stable takes the place of `mechanism`; empty if it does not.
std::string substitution_note(const Scenario& scenario, std::string_view mechanism);

}  // namespace tmgsyn
