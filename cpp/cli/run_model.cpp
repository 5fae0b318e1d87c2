#include <unistd.h>

#include <csignal>
#include <cstdlib>

#include "cli/subcommands.hpp"
#include "engines/engine.hpp"
#include "engines/neuron/neuron_session.hpp"
#include "system/installation.hpp"

namespace tmgsyn::cli {

Action run_command(Flags& /*flags*/) {
    return []() -> bool { throw BadInput("run needs a MODEL.hoc or MODEL.py (see --help)"); };
}

// The model takes this process over, so the terminal, the signals and the exit code are its own.
void run_model(const std::vector<std::string>& arguments) {
    if (!std::filesystem::is_regular_file(arguments[0])) {
        throw BadInput(arguments[0] + ": there is no such model file");
    }
    const char* setting = std::getenv("TMGSYN_CORENEURON");
    const bool coreneuron = setting != nullptr && std::string_view(setting) == "1";
    std::vector<std::string> words{NeuronSession({}, coreneuron, 0).python(), "-B",
                                   data_folder() / "neuron" / "run_model.py",
                                   data_folder() / "mod"};
    words.insert(words.end(), arguments.begin(), arguments.end());
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, nullptr);
    execvp(words[0].c_str(), c_strings(words).data());
    throw EngineFailure("cannot start " + words[0]);
}

}  // namespace tmgsyn::cli
