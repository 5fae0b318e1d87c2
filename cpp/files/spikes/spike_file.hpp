#pragma once

#include <filesystem>
#include <vector>

#include "files/text/read_options.hpp"

namespace tmgsyn {

// Spike times in ms, ascending: one train for each id in the file, by population and then by id.
// Tells the user what it understood. docs/input.md lists the formats.
std::vector<std::vector<double>> read_spikes(const std::filesystem::path& path,
                                             const ReadOptions& options);

// The files that this may read: a spike sorter's result has several.
std::vector<std::filesystem::path> spike_sources(const std::filesystem::path& path);

}  // namespace tmgsyn
