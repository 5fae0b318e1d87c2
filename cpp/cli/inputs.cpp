#include "cli/inputs.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "files/scenario_file.hpp"
#include "files/spikes/spike_file.hpp"
#include "model/require.hpp"
#include "system/messages.hpp"

namespace tmgsyn::cli {
namespace fs = std::filesystem;
namespace {

// NAME=VALUE, where NAME is a parameter or else in `known`.
std::pair<std::string, std::string> assignment(std::string_view flag, const std::string& text,
                                               std::vector<std::string_view> known = {}) {
    const std::size_t sign = text.find('=');
    if (sign == std::string::npos || sign + 1 == text.size()) {
        throw BadInput(fmt::format("{} takes NAME=VALUE, got '{}'", flag, text));
    }
    for (const auto& field : net_parameter_fields) known.push_back(field.name);
    const std::string name = text.substr(0, sign);
    if (std::ranges::find(known, name) == known.end()) {
        throw BadInput(fmt::format("{}: {}", flag, unknown_name("parameter", name, known)));
    }
    return {name, text.substr(sign + 1)};
}

Scenario from_spike_file(const Input& input) {
    SynapseInput synapse;
    if (!input.preset.empty()) synapse.parameters = preset(input.preset);
    for (const std::string& setting : input.settings) {
        const auto [name, value] = assignment("--set", setting);
        const auto* field = std::ranges::find(net_parameter_fields, name, &Field<Parameters>::name);
        synapse.parameters.*field->member = parse_number("--set " + name, value);
    }
    located("--set", [&] { return validated(synapse.parameters); });
    const double weight = input.weight.value_or(default_weight);

    Scenario scenario;
    const fs::path path = input.spikes;
    scenario.name = (path.has_filename() ? path : path.parent_path()).stem().string();
    scenario.sources = spike_sources(path);
    Stepping& stepping = scenario.run.stepping;
    stepping.dt = require::positive("--dt", input.dt.value_or(stepping.dt));
    if (input.tstop) check_duration(*input.tstop, stepping);
    for (std::vector<double>& times : read_spikes(input.spikes, input.reading)) {
        synapse.streams.push_back({weight, std::move(times)});
    }
    scenario.synapses.push_back(std::move(synapse));
    located(input.spikes, [&] { resolve(scenario, input.tstop); });
    return scenario;
}

}  // namespace

void declare(Flags& flags, Input& input) {
    ReadOptions& reading = input.reading;
    flags
        .path("--spikes", input.spikes,
              "In place of a scenario: one synapse, one stream for each id")
        .excludes("scenario");
    for (Flag flag : {
             flags.word("--preset", input.preset, "depressing or facilitating"),
             flags.list("--set", input.settings, "A parameter, as in U=0.3"),
             flags.number("--weight", input.weight, "µS; default 0.01"),
             flags.number("--tstop", input.tstop,
                          "ms; default: until the last response has decayed"),
             flags.number("--dt", input.dt, "ms; default 0.025"),
             flags.text("--ids", reading.ids, "LIST", "Only these, as in 0,3,10-19,A1"),
             flags.text("--population", reading.population, "NAME", "Only this one"),
             flags.text("--time-unit", reading.time_unit, "s|ms|us",
                        "Default: the file's, or else ms"),
             flags.text("--sample-rate", reading.sample_rate, "HZ",
                        "The times are counts of samples or steps, at this rate"),
             flags.text("--shift", reading.shift, "MS", "Added to every time"),
             flags.text("--columns", reading.columns, "LIST",
                        "Each column as time, id, population or skip"),
             flags.text("--trains", reading.trains, "LAYOUT",
                        "Each of the rows or columns is one train; id-rows: after its id; "
                        "all-rows: blank ones too"),
             flags.text("--decimal", reading.decimal, "point|comma", "The decimal mark"),
         }) {
        flag.needs("--spikes").group("With --spikes");
    }
}

std::vector<Scenario> scenarios_of(const Input& input) {
    std::vector<Scenario> scenarios;
    if (!input.spikes.empty()) scenarios.push_back(from_spike_file(input));
    for (const std::string& argument : input.scenarios) {
        for (const fs::path& file : scenario_files(argument))
            scenarios.push_back(read_scenario(file));
    }
    return scenarios;
}

void declare(Flags& flags, Engines& engines) {
    flags.path("--mod", engines.mod, "The mod file for NEURON, in place of ours");
    flags.word("--mechanism", engines.mechanism,
               "tmgsyn, tmgsyn_stable, tmgsyn_net, or the one in --mod");
    flags.list("--rename", engines.rename, "What --mod calls a variable, as in tau_1=tau")
        .split_at(',')
        .needs("--mod");
    flags.number("--timeout", engines.timeout, "Seconds for NEURON or a port on one scenario");
    flags.whole("--threads", engines.threads, 1, 1024, "For --engine batch; default 1");
}

MechanismChoice mechanism_of(const Engines& engines) {
    require::non_negative("--timeout", engines.timeout);
    MechanismChoice choice{engines.mod, engines.mechanism, {}};
    for (const std::string& entry : engines.rename) {
        choice.rename.insert(assignment("--rename", entry, {"g", "i"}));
    }
    return choice;
}

}  // namespace tmgsyn::cli
