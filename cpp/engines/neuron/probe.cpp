#include "engines/neuron/probe.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include <nlohmann/json.hpp>

#include "engines/neuron/neuron_session.hpp"
#include "files/text/text_file.hpp"
#include "system/engine_failure.hpp"

namespace tmgsyn {

bool ModInterface::is_global(const std::string& parameter) const {
    const auto found = std::ranges::find(parameters, parameter, &Parameter::name);
    return found != parameters.end() && found->global;
}

Neuron find_neuron() {
    const NeuronSession session({}, false, 0);
    return {session.python(), session.library(), session.info().neuron};
}

Probe::Probe(const std::string& python, const std::filesystem::path& mod,
             const std::string& library)
    : process_(neuron_script(python, "probe.py", {std::filesystem::absolute(mod), library},
                             folder_.path())) {
    const auto reply = nlohmann::json::parse(process_.receive(600));
    if (reply.contains("error")) throw EngineFailure(reply["error"].get<std::string>());
    mod_.passed_over = reply.value("passed_over", "");
    if (!mod_.passed_over.empty()) return;
    mod_.name = reply["name"];
    for (const auto& row : reply["parameters"]) mod_.parameters.push_back({row[0], row[1], row[2]});
    reply["variables"].get_to(mod_.variables);
    reply["routines"].get_to(mod_.routines);
    reply["pointers"].get_to(mod_.pointers);
}

Measurement Probe::run(const Experiment& experiment) {
    const nlohmann::json request{{"settings", experiment.settings},
                                 {"spikes", experiment.spikes},
                                 {"stop", experiment.stop},
                                 {"dt", experiment.dt},
                                 {"v", experiment.v},
                                 {"weight", experiment.weight},
                                 {"netcons", experiment.netcons},
                                 {"copies", experiment.copies},
                                 {"runs", experiment.runs},
                                 {"seed", experiment.seed},
                                 {"seeding", experiment.seeding},
                                 {"seeding_by_object", experiment.seeding_by_object},
                                 {"cvode", experiment.cvode}};
    const std::string line = request.dump();
    if (const auto known = done_.find(line); known != done_.end()) return known->second;
    return done_[line] = measure(line, experiment);
}

Measurement Probe::measure(const std::string& request, const Experiment& experiment) {
    process_.send(request);
    const auto reply = nlohmann::json::parse(process_.receive(120));
    Measurement result;
    result.failure = reply.value("failure", "");
    if (reply.contains("stalled") && ++stalls_ > 3) throw EngineFailure(result.failure);
    if (!result.failure.empty()) return result;

    const std::string bytes = read_file(folder_.path() / "result");
    std::vector<double>& values = result.current;
    values.resize(bytes.size() / sizeof(double));
    std::memcpy(values.data(), bytes.data(), values.size() * sizeof(double));
    const auto steps = static_cast<std::size_t>(std::lround(experiment.stop / experiment.dt));
    const std::size_t end = values.size() - mod_.variables.size();
    for (std::size_t k = end; k < values.size(); ++k)
        result.variables[mod_.variables[k - end]] = values[k];
    if (end > steps) result.weights.resize((end - steps) / experiment.spikes.size());
    for (std::size_t k = steps; k < end; ++k)
        result.weights[(k - steps) % result.weights.size()].push_back(values[k]);
    values.resize(steps);
    return result;
}

}  // namespace tmgsyn
