#pragma once

#include <filesystem>
#include <vector>

namespace tmgsyn {

// Spike times in ms: one train for each id in the file, by ascending id.
std::vector<std::vector<double>> read_spikes(const std::filesystem::path& path);

}  // namespace tmgsyn
