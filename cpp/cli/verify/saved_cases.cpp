#include <algorithm>
#include <system_error>

#include <fmt/format.h>

#include "cli/verify/options.hpp"
#include "files/scenario_file.hpp"
#include "files/text/tokens.hpp"
#include "scenario/sha256.hpp"
#include "system/installation.hpp"
#include "system/messages.hpp"
#include "system/output_file.hpp"

namespace tmgsyn::cli {
namespace {

std::string command_for(const std::string& file, const Verify& options) {
    if (!options.function.empty())
        return fmt::format("tmgsyn.verify({}, {:?})", options.function, file);
    std::string command = shell_word(program_path().string()) + " verify " + shell_word(file);
    const auto add = [&](const char* flag, const std::string& value, const char* unless = "") {
        if (value != unless) command += fmt::format(" {} {}", flag, shell_word(value));
    };
    add("--port", options.port);
    add("--engine", options.engine, "port");
    add("--reference", options.recorded() ? "neuron" : options.reference, "neuron");
    add("--mod", options.engines.mod);
    add("--mechanism", options.engines.mechanism);
    for (const std::string& entry : options.engines.rename) add("--rename", entry);
    return command;
}

}  // namespace

void save_case(Shrunk& shrunk, const Verify& options) {
    // Named by its content, so it never takes the place of another file.
    const std::string text = scenario_toml(shrunk.scenario);
    const std::filesystem::path file =
        std::filesystem::path(options.failures) /
        fmt::format("{}-{}.toml", file_stem(shrunk.scenario), sha256(text).substr(0, 6));
    try {
        std::filesystem::create_directories(options.failures);
        if (!std::filesystem::exists(file)) write_file(file, text);
    } catch (const std::system_error& error) {
        return notice(fmt::format("warning: the shrunk case is not saved (see --failures): {}",
                                  error.what()));
    }
    shrunk.file = file;
    shrunk.command = command_for(file, options);
}

}  // namespace tmgsyn::cli
