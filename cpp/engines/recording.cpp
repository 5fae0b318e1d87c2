#include "engines/recording.hpp"

#include <bit>
#include <fstream>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "scenario/sha256.hpp"
#include "system/messages.hpp"
#include "system/output_file.hpp"

namespace tmgsyn {
namespace fs = std::filesystem;
namespace {

constexpr int recording_format = 1;

// Files hold these as they lie in memory.
static_assert(std::endian::native == std::endian::little && sizeof(Event) == 48);

template <class Value>
std::string_view bytes_of(const std::vector<Value>& values) {
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value)};
}

// Of all that the traces depend on, and so not of the name or the tolerance. Part of the format.
std::string digest(const Scenario& scenario) {
    const Run& run = scenario.run;
    std::vector<double> values{run.tstop, run.stepping.dt, run.method == Method::fixed ? 0.0 : 1.0,
                               static_cast<double>(run.stepping.secondorder)};
    if (run.use != Use::plain) values.push_back(static_cast<double>(run.use));
    for (const auto& field : cell_fields) values.push_back(scenario.cell.*field.member);
    const auto fields = scenario.fields();
    for (const auto& [parameters, streams] : scenario.synapses) {
        for (const auto& field : fields) values.push_back(parameters.*field.member);
        values.push_back(static_cast<double>(streams.size()));
        for (const auto& [weight, arrivals] : streams) {
            values.insert(values.end(), {weight, static_cast<double>(arrivals.size())});
            values.insert(values.end(), arrivals.begin(), arrivals.end());
        }
    }
    return sha256(bytes_of(values));
}

std::string checksum(const Traces& traces) {
    std::string parts;
    for (const Signal& column : trace_columns) parts += sha256(bytes_of(traces.*column.values));
    return sha256(parts + sha256(bytes_of(traces.events)));
}

// Opens the scenario's recording, checks its header, and hands both to `action`.
template <class Action>
void with_recording(const fs::path& folder, const Scenario& scenario, const Action& action) {
    const fs::path path = recording_path(folder, scenario);
    located(path.string(), [&] {
        std::ifstream file(path, std::ios::binary);
        if (!file) throw BadInput("there is no such recording; make it with --record and NEURON");
        std::string line(1U << 16U, '\0');
        file.getline(line.data(), static_cast<std::streamsize>(line.size()));
        try {
            const auto header = nlohmann::json::parse(line.c_str());
            if (const int format = header.at("format"); format != recording_format) {
                throw BadInput(fmt::format("it has format {}; this version reads format {}", format,
                                           recording_format));
            }
            if (header.at("scenario_sha256") != digest(scenario)) {
                throw BadInput(
                    "it was recorded from another scenario of this name; record it again");
            }
            action(header, file);
        } catch (const nlohmann::json::exception&) {
            throw BadInput("it is damaged, or not a recording");
        }
    });
}

template <class Value>
void read_into(std::vector<Value>& values, std::size_t count, std::ifstream& file) {
    values.resize(count);
    file.read(reinterpret_cast<char*>(values.data()),
              static_cast<std::streamsize>(count * sizeof(Value)));
}

}  // namespace

fs::path recording_path(const fs::path& folder, const Scenario& scenario) {
    return folder / (file_stem(scenario) + ".rec");
}

void record(const fs::path& folder, const Scenario& scenario, const MechanismInfo& mechanism,
            const Traces& traces) {
    nlohmann::ordered_json header{{"format", recording_format},
                                  {"scenario", printable(scenario.name)},
                                  {"scenario_sha256", digest(scenario)},
                                  {"neuron", mechanism.neuron},
                                  {"mechanism", mechanism.name},
                                  {"mod_sha256", mechanism.sha256},
                                  {"stable_mod_sha256", mechanism.stable_sha256},
                                  {"samples", traces.t.size()},
                                  {"events", traces.events.size()},
                                  {"last_events_only", traces.last_events_only},
                                  {"checksum", checksum(traces)}};
    if (scenario.needs_net()) header["net_mod_sha256"] = mechanism.net_sha256;
    for (const auto& [name, member] : parameter_fields) {
        header["defaults"][std::string(name)] = mechanism.defaults.*member;
    }
    OutputFile file(recording_path(folder, scenario));
    file.write(header.dump() + '\n');
    for (const Signal& column : trace_columns) file.write(bytes_of(traces.*column.values));
    file.write(bytes_of(traces.events));
    file.commit();
}

RecordedEngine::RecordedEngine(fs::path folder, const MechanismChoice& choice,
                               std::span<const Scenario> scenarios)
    : folder_(std::move(folder)) {
    info_.sha256 = file_sha256(choice.file());
    info_.stable_sha256 = file_sha256(stable_mod_file());
    info_.net_sha256 = file_sha256(choice.net_file());
    for (const Scenario& scenario : scenarios) {
        with_recording(folder_, scenario, [&](const nlohmann::json& header, std::ifstream&) {
            const auto demand = [&](const char* key, const std::string& hash, const fs::path& mod) {
                if (header.at(key) == hash) return;
                throw BadInput(
                    fmt::format("it was recorded with another mod file than {}; record it again",
                                mod.string()));
            };
            info_.name = header.at("mechanism");
            demand("mod_sha256", info_.sha256, choice.file());
            if (!choice.name.empty() && choice.name != info_.name)
                throw BadInput(
                    fmt::format("it was recorded with {}, not {}", info_.name, choice.name));
            if (scenario.needs_net()) demand("net_mod_sha256", info_.net_sha256, choice.net_file());
            if (substitute_for(scenario, info_).name == stable_name)
                demand("stable_mod_sha256", info_.stable_sha256, stable_mod_file());
            if (const std::string neuron = header.at("neuron");
                info_.neuron.find(neuron) == std::string::npos) {
                info_.neuron += (info_.neuron.empty() ? "" : " and ") + neuron;
            }
            for (const auto& [name, member] : parameter_fields) {
                info_.defaults.*member = header.at("defaults").at(std::string(name));
            }
        });
    }
}

void RecordedEngine::stream(const Scenario& scenario, bool /*with_events*/, const Sink& sink) {
    with_recording(folder_, scenario, [&](const nlohmann::json& header, std::ifstream& file) {
        Traces traces;
        for (const Signal& column : trace_columns)
            read_into(traces.*column.values, scenario.run.samples(), file);
        read_into(traces.events,
                  std::min(header.at("events").get<std::size_t>(), scenario.spike_count()), file);
        traces.last_events_only = header.at("last_events_only");
        if (!file || header.at("checksum") != checksum(traces))
            throw BadInput("it is damaged or cut short");
        sink(traces);
    });
}

}  // namespace tmgsyn
