#include "scenario/scenario.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

#include "model/require.hpp"
#include "scenario/limits.hpp"
#include "scenario/sha256.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

// Ten time constants after the last spike, of the synapse or the membrane, whichever is slower.
double default_tstop(const Scenario& scenario) {
    const Cell& cell = scenario.cell;
    const double membrane = cell.g_pas > 0 ? 1e-3 * cell.cm / cell.g_pas : 0;
    double end = 100;
    for (const SynapseInput& synapse : scenario.synapses) {
        const double tail = 10 * std::max(decay_time(synapse.parameters), membrane);
        for (const Train& train : synapse.streams) {
            if (!train.arrivals.empty()) end = std::max(end, train.arrivals.back() + tail);
        }
    }
    return std::max(std::ceil(end), scenario.run.stepping.dt);
}

}  // namespace

std::string_view name_of(Method method) { return method == Method::fixed ? "fixed" : "continuous"; }

std::size_t Run::samples() const {
    return static_cast<std::size_t>(std::llround(tstop / stepping.dt)) + 1;
}

// For "continuous", see CVODE_TOLERANCE in engines/neuron/simulation.py.
Tolerance default_tolerance(Method method) {
    return method == Method::fixed ? Tolerance{} : Tolerance{.rtol = 1e-9};
}

Tolerance validated(const Tolerance& tolerance) {
    require::non_negative("rtol", tolerance.rtol);
    require::non_negative("atol", tolerance.atol);
    return tolerance;
}

std::size_t Scenario::spike_count() const {
    std::size_t count = 0;
    for (const SynapseInput& synapse : synapses) {
        for (const Train& train : synapse.streams) count += train.arrivals.size();
    }
    return count;
}

bool Scenario::needs_net() const {
    return std::ranges::any_of(synapses, tmgsyn::needs_net, &SynapseInput::parameters);
}

std::span<const Field<Parameters>> Scenario::fields() const {
    if (needs_net()) return net_parameter_fields;
    return parameter_fields;
}

std::string file_stem(const Scenario& scenario) {
    std::string stem = scenario.name.substr(0, 80);
    const auto unsafe = [](unsigned char c) {
        return std::isalnum(c) == 0 && c != '-' && c != '_';
    };
    std::ranges::replace_if(stem, unsafe, '_');
    return stem == scenario.name && !stem.empty() ? stem
                                                  : stem + "." + sha256(scenario.name).substr(0, 8);
}

void check_duration(double tstop, const Stepping& stepping) {
    const double steps = require::positive("tstop", tstop) / validated(stepping).dt;
    if (steps < 0.5) require::fail("tstop", fmt::format("be at least dt = {}", stepping.dt), tstop);
    limits::check(fmt::format("samples for tstop = {} at dt = {}", tstop, stepping.dt), steps,
                  limits::samples);
}

void resolve(Scenario& scenario, std::optional<double> tstop) {
    for (SynapseInput& synapse : scenario.synapses) {
        for (Train& train : synapse.streams) {
            if (!std::ranges::is_sorted(train.arrivals)) std::ranges::sort(train.arrivals);
        }
    }
    scenario.run.tstop = tstop ? *tstop : default_tstop(scenario);
    check_duration(scenario.run.tstop, scenario.run.stepping);
    std::size_t dropped = 0;
    for (SynapseInput& synapse : scenario.synapses) {
        for (Train& train : synapse.streams) {
            dropped +=
                std::erase_if(train.arrivals, [&](double t) { return t > scenario.run.tstop; });
        }
    }
    if (dropped > 0) {
        notice(fmt::format("warning: {}: {} past tstop = {} ms left out", scenario.name,
                           counted(dropped, "spike"), scenario.run.tstop));
    }
}

std::vector<Arrival> delivery_order(const Scenario& scenario) {
    std::vector<Arrival> arrivals;
    arrivals.reserve(scenario.spike_count());
    for (std::uint32_t synapse = 0; synapse < scenario.synapses.size(); ++synapse) {
        const std::vector<Train>& streams = scenario.synapses[synapse].streams;
        for (std::uint32_t stream = 0; stream < streams.size(); ++stream) {
            for (const double t : streams[stream].arrivals)
                arrivals.push_back({t, synapse, stream});
        }
    }
    std::ranges::stable_sort(arrivals, {}, &Arrival::t);
    return arrivals;
}

}  // namespace tmgsyn
