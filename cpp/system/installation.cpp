#include "system/installation.hpp"

namespace tmgsyn {

std::filesystem::path program_path() { return std::filesystem::read_symlink("/proc/self/exe"); }

std::filesystem::path data_folder() {
    return (program_path().parent_path() / TMGSYN_DATA_FROM_BIN).lexically_normal();
}

}  // namespace tmgsyn
