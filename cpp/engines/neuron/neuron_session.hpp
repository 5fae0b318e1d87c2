#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <tmgsyn/error.hpp>

#include "engines/mechanism.hpp"
#include "system/process.hpp"

namespace tmgsyn {

// The mod file lacks one of tmgsyn's variables.
class MissingName : public BadInput {
public:
    using BadInput::BadInput;
};

// How to start a script of neuron/ in a folder, clear of the user's own mechanisms and settings.
Process::Options neuron_script(const std::string& python, const char* script,
                               std::vector<std::string> arguments,
                               const std::filesystem::path& folder);

// A running NEURON with the mechanisms compiled and loaded: neuron/driver.py, in a clean folder.
class NeuronSession {
public:
    // Uses the Python that TMGSYN_PYTHON names, or else the first with a working NEURON of:
    // python3, the checkout's .venv, the python3 beside nrniv. Throws EngineFailure if none has.
    NeuronSession(const MechanismChoice& choice, bool coreneuron, double timeout);

    struct Request {
        std::string_view substitute;  // in place of the chosen mechanism, unless empty
        bool events = false;
        double seconds = 0;
        bool sure_states = false;  // none, unless an experiment has shown where y, z and u are kept
    };

    // The spikes after which NEURON reported y, z and u.
    enum class States { none, last, all };

    // Runs a scenario. The results are raw doubles in the two files below.
    States simulate(const Scenario& scenario, const Request& request);

    // Rows of t, g, i, v; rows of y, z, u.
    [[nodiscard]] std::filesystem::path trace_file() const { return folder_.path() / "traces"; }
    [[nodiscard]] std::filesystem::path state_file() const { return folder_.path() / "states"; }

    [[nodiscard]] const MechanismInfo& info() const { return info_; }
    [[nodiscard]] const std::string& python() const { return python_; }
    [[nodiscard]] const std::string& library() const { return library_; }

private:
    void start(const std::string& python, bool own_mod, double seconds);

    std::filesystem::path mod_;
    std::filesystem::path net_mod_;
    TempFolder folder_;
    std::optional<Process> process_;
    MechanismInfo info_;
    std::string python_;
    std::string library_;
};

}  // namespace tmgsyn
