// What every engine is given: files read, trains drawn, delays added, defaults filled in.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <tmgsyn/membrane.hpp>

namespace tmgsyn {

inline constexpr double default_weight = 0.01;  // µS

enum class Method { fixed, continuous };

std::string_view name_of(Method method);

// What a real model does to a mechanism besides giving it spikes. None may change the result.
enum class Use {
    plain,
    second_run,
    changed_between_runs,
    changed_after_init,
    delayed,
    other_cell,
    warm
};

inline constexpr std::array<std::string_view, 7> use_names{
    "plain",      "second-run", "changed-between-runs", "changed-after-init", "delayed",
    "other-cell", "warm"};

inline std::string_view name_of(Use use) { return use_names.at(static_cast<std::size_t>(use)); }

struct Run {
    double tstop = 0;  // ms
    Stepping stepping;
    Method method = Method::fixed;
    Use use = Use::plain;  // only NEURON acts on it

    [[nodiscard]] std::size_t samples() const;
};

// A sample agrees when |candidate - reference| <= atol + rtol * max|reference|.
struct Tolerance {
    double rtol = 1e-12;
    double atol = 0;
};

Tolerance default_tolerance(Method method);
Tolerance validated(const Tolerance& tolerance);

struct Train {
    double weight = default_weight;
    std::vector<double> arrivals;  // ms, ascending, none after tstop
};

struct SynapseInput {
    Parameters parameters;
    std::vector<Train> streams;
};

struct Scenario {
    std::string name;
    Run run;
    Cell cell;
    std::vector<SynapseInput> synapses;
    Tolerance tolerance;
    std::vector<std::filesystem::path> sources;  // the files it was read from

    [[nodiscard]] std::size_t spike_count() const;

    // Whether a synapse uses tau_rise or tau_decay, so that the scenario runs on tmgsyn_net.
    [[nodiscard]] bool needs_net() const;

    // The parameters that describe its synapses: those two are among them only then.
    [[nodiscard]] std::span<const Field<Parameters>> fields() const;
};

// The scenario's name in a form that is safe as a file name. Different names stay different.
std::string file_stem(const Scenario& scenario);

// Throws BadInput unless a run of this length is valid and within the limits.
void check_duration(double tstop, const Stepping& stepping);

// Sorts the arrivals, sets tstop (by default, long enough for the last response to decay), and
// drops the arrivals after it, with a warning.
void resolve(Scenario& scenario, std::optional<double> tstop);

struct Arrival {
    double t = 0;
    std::uint32_t synapse = 0;
    std::uint32_t stream = 0;
};

// Every arrival in the order of delivery: by time, then synapse, then stream.
std::vector<Arrival> delivery_order(const Scenario& scenario);

}  // namespace tmgsyn
