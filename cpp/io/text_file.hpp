#pragma once

#include <filesystem>
#include <string>

namespace tmgsyn {

// The bytes of a file. Throws BadInput with the reason, and without the path, if it cannot.
std::string read_file(const std::filesystem::path& path);

}  // namespace tmgsyn
