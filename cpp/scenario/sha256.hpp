#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace tmgsyn {

// In lower-case hexadecimal, as sha256sum prints it.
std::string sha256(std::string_view bytes);
std::string file_sha256(const std::filesystem::path& path);

}  // namespace tmgsyn
