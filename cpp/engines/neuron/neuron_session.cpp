#include "engines/neuron/neuron_session.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "engines/engine.hpp"
#include "files/scenario_file.hpp"
#include "files/text/text_file.hpp"
#include "system/installation.hpp"
#include "system/output_file.hpp"

namespace tmgsyn {
namespace fs = std::filesystem;
namespace {

// The user's mod file is at fault, so another NEURON is not worth a try.
class ModFailure : public EngineFailure {
    using EngineFailure::EngineFailure;
};

std::string variable(const char* name) {
    const char* value = std::getenv(name);
    return value == nullptr ? "" : value;
}

fs::path on_path(const fs::path& program) {
    if (program.has_parent_path()) return fs::absolute(program);
    std::istringstream folders(variable("PATH"));
    for (std::string folder; std::getline(folders, folder, ':');) {
        if (access((folder / program).c_str(), X_OK) == 0) return fs::absolute(folder / program);
    }
    return program;
}

std::vector<fs::path> pythons() {
    if (const std::string chosen = variable("TMGSYN_PYTHON"); !chosen.empty())
        return {on_path(chosen)};
    std::vector<fs::path> found{on_path("python3")};
    // Only a build tree has the link to its checkout.
    std::error_code missing;
    for (const fs::path& python :
         {fs::read_symlink(data_folder() / "venv", missing) / "bin/python3",
          on_path("nrniv").parent_path() / "python3"}) {
        if (python.is_absolute() && fs::exists(python, missing) && python != found[0]) {
            found.push_back(python);
        }
    }
    return found;
}

}  // namespace

Process::Options neuron_script(const std::string& python, const char* script,
                               std::vector<std::string> arguments, const fs::path& folder) {
    arguments.insert(arguments.begin(), {python, "-B", data_folder() / "neuron" / script});
    return {.label = "NEURON",
            .arguments = std::move(arguments),
            .folder = folder,
            .environment = {{"TMPDIR", folder},
                            {"TMGSYN_CALLER", fs::current_path()},
                            {"NEURON_MODULE_OPTIONS", "-nogui"},
                            {"NEURON_INIT_MPI", "0"},
                            {"PYTHONUNBUFFERED", "1"}}};
}

NeuronSession::NeuronSession(const MechanismChoice& choice, bool coreneuron, double timeout) {
    info_.sha256 = file_sha256(choice.file());
    info_.stable_sha256 = file_sha256(stable_mod_file());
    info_.net_sha256 = file_sha256(choice.net_file());
    // Paths go as arguments, since JSON cannot hold every name that a file can have.
    const nlohmann::json setup{{"mechanism", choice.name},
                               {"rename", choice.rename},
                               {"coreneuron", coreneuron},
                               {"copy", !choice.mod.empty()}};
    write_file(folder_.path() / "setup.json",
               setup.dump(-1, ' ', true, nlohmann::json::error_handler_t::replace));
    mod_ = fs::absolute(choice.file());
    net_mod_ = fs::absolute(choice.net_file());
    std::string failures;
    for (const fs::path& python : pythons()) {
        try {
            start(python, !choice.mod.empty(), std::max(timeout, 600.0));
            info_.neuron = (coreneuron ? "CoreNEURON " : "NEURON ") + info_.neuron;
            return;
        } catch (const ModFailure&) {
            throw;
        } catch (const EngineFailure& failure) {
            failures += fmt::format("\n{}: {}", python.string(), failure.what());
        }
    }
    throw EngineFailure("no working NEURON. TMGSYN_PYTHON can name a Python that has one. Tried:" +
                        failures);
}

void NeuronSession::start(const std::string& python, bool own_mod, double seconds) {
    process_.emplace(
        neuron_script(python, "driver.py", {mod_, stable_mod_file(), net_mod_}, folder_.path()));
    const auto reply = nlohmann::json::parse(process_->receive(seconds));
    if (reply.contains("error")) {
        const std::string message = reply["error"];
        if (reply["kind"] == "MissingName") throw MissingName(message);
        if (reply["kind"] == "UsageError") throw BadInput(message);
        if (reply["kind"] == "CompileError" && own_mod) throw ModFailure(message);
        throw EngineFailure(message);
    }
    python_ = python;
    library_ = read_file(folder_.path() / "library");
    info_.neuron = reply["version"];
    info_.name = reply["mechanism"];
    for (const auto& [name, member] : parameter_fields) {
        info_.defaults.*member = reply["defaults"][std::string(name)];
    }
}

NeuronSession::States NeuronSession::simulate(const Scenario& scenario,
                                              const Request& request) try {
    if (!process_) throw EngineFailure("NEURON was ended after an earlier failure");
    fs::remove(trace_file());
    fs::remove(state_file());
    write_file(folder_.path() / "scenario.json", scenario_json(scenario));
    const nlohmann::json message{{"samples", scenario.run.samples()},
                                 {"substitute", std::string(request.substitute)},
                                 {"use", std::string(name_of(scenario.run.use))},
                                 {"sure_states", request.sure_states},
                                 {"events", request.events}};
    process_->send(message.dump());
    const auto reply = nlohmann::json::parse(process_->receive(request.seconds));
    if (reply.contains("error"))
        throw BadInput(scenario.name + ": " + reply["error"].get<std::string>());
    const std::string states = reply["states"];
    std::error_code missing;
    const std::uintmax_t bytes = fs::file_size(trace_file(), missing);
    if (missing || bytes != scenario.run.samples() * sizeof(Sample)) {
        process_->fail(fmt::format("gave {} of {} samples", missing ? 0 : bytes / sizeof(Sample),
                                   scenario.run.samples()));
    }
    return states == "all" ? States::all : states == "last" ? States::last : States::none;
} catch (const EngineFailure&) {
    process_.reset();  // after a time-out, its next answer would be to this request
    throw;
}

}  // namespace tmgsyn
