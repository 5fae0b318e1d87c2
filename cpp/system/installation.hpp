#pragma once

#include <filesystem>

namespace tmgsyn {

std::filesystem::path program_path();

// The folder with mod/, neuron/, scenarios/ and report/. It is found from the running program's
// own place, so a prefix can be moved.
std::filesystem::path data_folder();

}  // namespace tmgsyn
