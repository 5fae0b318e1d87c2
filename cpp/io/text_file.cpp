#include "io/text_file.hpp"

#include <cerrno>
#include <fstream>
#include <sstream>
#include <system_error>

#include <tmgsyn/error.hpp>

namespace tmgsyn {

std::string read_file(const std::filesystem::path& path) {
    if (std::filesystem::is_directory(path)) throw BadInput("this is a folder, not a file");
    const std::ifstream file(path, std::ios::binary);
    if (!file) throw BadInput("cannot read it: " + std::generic_category().message(errno));
    std::ostringstream bytes;
    bytes << file.rdbuf();
    return std::move(bytes).str();
}

}  // namespace tmgsyn
