#include "engines/engine.hpp"

namespace tmgsyn {

Traces Engine::run(const Scenario& scenario) {
    const auto append = [](auto& to, const auto& from) {
        to.insert(to.end(), from.begin(), from.end());
    };
    Traces whole;
    stream(scenario, true, [&](const Traces& piece) {
        for (const Signal& column : trace_columns) {
            if (!(piece.*column.values).empty())
                (whole.*column.values).reserve(scenario.run.samples());
            append(whole.*column.values, piece.*column.values);
        }
        append(whole.events, piece.events);
        whole.last_events_only = piece.last_events_only;
        whole.releases_only = piece.releases_only;
    });
    return whole;
}

double time_limit(const Scenario& scenario, double chosen) {
    if (chosen > 0) return chosen;
    const auto samples = static_cast<double>(scenario.run.samples());
    const auto synapses = static_cast<double>(scenario.synapses.size());
    return 60 + 1e-4 * (samples + static_cast<double>(scenario.spike_count())) +
           2e-6 * samples * synapses;
}

}  // namespace tmgsyn
