// Each of these throws BadInput with the reason, and without the path.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "scenario/limits.hpp"

namespace tmgsyn {

// The bytes of a file or a pipe.
std::string read_file(const std::filesystem::path& path, double most_bytes = limits::file_bytes);

// Enough of a file to tell its format. Empty for a pipe, which can be read only once.
std::string file_start(const std::filesystem::path& path);

// Says what kind of file it is, if one that starts like this is not text, and gives a command
// that converts the file of this name.
void refuse_binary(std::string_view start, const std::string& name = "FILE");

// Text in any encoding as UTF-8, with \n for every line end. Bytes that are neither UTF-8 nor
// UTF-16 nor UTF-32 are taken as Windows-1252.
std::string decoded(std::string bytes);

}  // namespace tmgsyn
