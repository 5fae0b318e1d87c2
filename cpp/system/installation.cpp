#include "system/installation.hpp"

#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

#include <cstdint>
#include <string>

namespace tmgsyn {

std::filesystem::path program_path() {
#ifdef __APPLE__
    std::uint32_t size = 0;
    _NSGetExecutablePath(nullptr, &size);
    std::string path(size, '\0');
    _NSGetExecutablePath(path.data(), &size);
    return std::filesystem::canonical(path.c_str());
#else
    return std::filesystem::read_symlink("/proc/self/exe");
#endif
}

std::filesystem::path data_folder() {
    return (program_path().parent_path() / TMGSYN_DATA_FROM_BIN).lexically_normal();
}

}  // namespace tmgsyn
