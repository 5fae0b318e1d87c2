// Any synapse's mod file in NEURON, under a perfect voltage clamp: neuron/probe.py.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "system/process.hpp"

namespace tmgsyn {

using Settings = std::map<std::string, double>;

// Times are in ms, and multiples of dt.
struct Experiment {
    Settings settings;  // the other parameters keep their defaults
    std::vector<double> spikes;
    double stop = 0;
    double dt = 1.0 / 16;
    double v = -63.7;  // mV: nobody's reversal potential
    double weight = 1;
    int netcons = 1;  // they take the spikes in turn
    int copies = 1;   // of the point process; their currents add
    int runs = 1;     // each after finitialize; the last one counts
    int seed = 1;     // of NEURON's generators and C's
    // A routine to call first, with three numbers that differ between copies or with a Random.
    std::string seeding;
    bool seeding_by_object = false;
    bool cvode = false;  // then v is free, and only `failure` counts
};

struct Measurement {
    std::string failure;                       // NEURON's reason, if it did not finish
    std::vector<double> current;               // nA, at 0, dt, ...; a spike's step includes it
    std::vector<std::vector<double>> weights;  // each place of the weight vector, after each spike
    Settings variables;                        // those that hoc can see, at the end
};

struct ModInterface {
    struct Parameter {
        std::string name;
        double value = 0;
        bool global = false;
    };

    std::string passed_over;  // why it is no synapse; then the rest is empty
    std::string name;
    std::vector<Parameter> parameters;
    std::vector<std::string> variables;
    std::vector<std::string> routines;  // none unless it has VERBATIM code
    std::vector<std::string> pointers;

    [[nodiscard]] bool is_global(const std::string& parameter) const;
};

// A Python with a working NEURON, and our mechanisms as compiled for it.
struct Neuron {
    std::string python;
    std::string library;
    std::string version;
};

// Throws EngineFailure if there is none.
Neuron find_neuron();

// Throws EngineFailure if the file cannot be compiled or loaded, or keeps stalling.
class Probe {
public:
    // `library` has the file compiled already, unless it is empty.
    Probe(const std::string& python, const std::filesystem::path& mod,
          const std::string& library = {});

    [[nodiscard]] const ModInterface& mod() const { return mod_; }
    Measurement run(const Experiment& experiment);

private:
    Measurement measure(const std::string& request, const Experiment& experiment);

    TempFolder folder_;
    Process process_;
    ModInterface mod_;
    std::map<std::string, Measurement> done_;  // by request
    int stalls_ = 0;
};

}  // namespace tmgsyn
