// Scenarios as files. docs/formats.md describes both forms.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "scenario/scenario.hpp"

namespace tmgsyn {

// The .toml files of a folder, by name; or else the path itself.
std::vector<std::filesystem::path> scenario_files(const std::filesystem::path& path);

// Reads and resolves a TOML scenario.
Scenario read_scenario(const std::filesystem::path& path);

// The same for UTF-8 text; `path` gives the default name and the folder of spike files.
Scenario parse_scenario(std::string_view text, const std::filesystem::path& path);

// TOML that reads back to the same scenario.
std::string scenario_toml(const Scenario& scenario);

// The JSON that NEURON's driver and outside ports are given.
std::string scenario_json(const Scenario& scenario);

}  // namespace tmgsyn
