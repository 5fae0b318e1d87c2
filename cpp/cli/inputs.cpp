#include "cli/inputs.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/core.h>

#include "files/scenario_file.hpp"
#include "files/spikes/spike_file.hpp"
#include "files/text/tokens.hpp"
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
    for (const auto& field : parameter_fields) known.push_back(field.name);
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
        const auto* field = std::ranges::find(parameter_fields, name, &Field<Parameters>::name);
        synapse.parameters.*field->member = parse_number("--set " + name, value);
    }
    located("--set", [&] { return validated(synapse.parameters); });
    const double weight = input.weight.value_or(default_weight);

    Scenario scenario;
    scenario.name = fs::path(input.spikes).stem().string();
    scenario.sources = {input.spikes};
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

std::vector<fs::path> scenario_files(const fs::path& path) {
    if (!fs::is_directory(path)) return {path};
    std::vector<fs::path> files;
    for (const fs::directory_entry& entry : fs::directory_iterator(path)) {
        const bool hidden = entry.path().filename().string().starts_with('.');
        if (lower_case(entry.path().extension().string()) == ".toml" && !hidden)
            files.push_back(entry.path());
    }
    if (files.empty()) throw BadInput(path.string() + ": this folder has no .toml scenario");
    std::ranges::sort(files);
    return files;
}

}  // namespace

double parse_number(std::string_view flag, std::string_view text) {
    const std::string_view digits = text.substr(text.starts_with('+') ? 1 : 0);
    double value = 0;
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
    if (error != std::errc{} || end != digits.end()) {
        throw BadInput(fmt::format("{} must be a number such as 0.5, got '{}'", flag, text));
    }
    return require::finite(flag, value);
}

std::uint64_t parse_whole(std::string_view flag, std::string_view text, std::uint64_t least,
                          std::uint64_t most) {
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
    if (error != std::errc{} || end != text.end() || value < least || value > most) {
        throw BadInput(fmt::format("{} must be a whole number from {} to {}, got '{}'", flag, least,
                                   most, text));
    }
    return value;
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

MechanismChoice mechanism_of(const Engines& engines) {
    require::non_negative("--timeout", engines.timeout);
    MechanismChoice choice{engines.mod, engines.mechanism, {}};
    for (const std::string& entry : engines.rename) {
        choice.rename.insert(assignment("--rename", entry, {"g", "i"}));
    }
    return choice;
}

Tolerance overridden(const Tolerance& tolerance, const Judging& judging) {
    return validated(
        Tolerance{judging.rtol.value_or(tolerance.rtol), judging.atol.value_or(tolerance.atol)});
}

}  // namespace tmgsyn::cli
