#include "io/installation.hpp"

namespace tmgsyn {

std::filesystem::path data_folder() {
    const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe");
    return (program.parent_path() / TMGSYN_DATA_FROM_BIN).lexically_normal();
}

}  // namespace tmgsyn
