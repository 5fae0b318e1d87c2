#include "files/text/text_file.hpp"

#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

namespace tmgsyn {
namespace {

using InputFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

[[noreturn]] void fail_to_read() {
    throw BadInput("cannot read it: " + std::generic_category().message(errno));
}

InputFile open_input(const std::filesystem::path& path) {
    InputFile file(std::fopen(path.c_str(), "rbe"), std::fclose);
    if (!file) fail_to_read();
    if (is_directory(path)) throw BadInput("this is a folder, not a file");
    if (is_character_file(path) && isatty(fileno(file.get())) == 0) {
        throw BadInput("this is a device, not a file");
    }
    return file;
}

}  // namespace

std::string read_file(const std::filesystem::path& path, double most_bytes) {
    const InputFile file = open_input(path);
    const auto check_size = [&](std::uintmax_t size) {
        limits::check("bytes in the file", static_cast<double>(size), most_bytes);
    };
    std::string bytes;
    if (is_regular_file(path)) {
        const std::uintmax_t size = file_size(path);
        check_size(size);
        bytes.reserve(size);
    }
    std::array<char, 65536> block{};
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
        check_size(bytes.size() + count);
        bytes.append(block.data(), count);
    }
    if (std::ferror(file.get()) != 0) fail_to_read();
    return bytes;
}

std::string file_start(const std::filesystem::path& path) {
    std::error_code left_to_read_file;
    if (!is_regular_file(path, left_to_read_file)) return {};
    std::string bytes(8192, '\0');
    bytes.resize(std::fread(bytes.data(), 1, bytes.size(), open_input(path).get()));
    return bytes;
}

}  // namespace tmgsyn
