#include "engines/jumps.hpp"

#include <cmath>

#include <tmgsyn/continuous.hpp>

namespace tmgsyn {

bool solve_continuous(const Scenario& scenario, std::span<const Event> events,
                      const std::function<bool(const Sample&)>& accept) {
    // Each spike gets a stream of its own, which releases all it has.
    std::vector<Synapse> synapses;
    for (const SynapseInput& synapse : scenario.synapses) {
        Parameters p = synapse.parameters;
        p.U = 1;
        p.tau_facil = 0;
        synapses.emplace_back(p);
    }
    std::vector<std::size_t> streams;
    for (const auto& [at, release] : events) {
        const double jump =
            scenario.synapses[at.synapse].streams[at.stream].weight * release.amount();
        if (!std::isfinite(jump)) return false;
        streams.push_back(synapses[at.synapse].add_stream(jump));
    }
    Continuous cell(std::move(synapses), scenario.cell);
    std::size_t next = 0;
    for (std::size_t step = 0, samples = scenario.run.samples(); step < samples; ++step) {
        const double now = static_cast<double>(step) * scenario.run.stepping.dt;
        for (; next < events.size() && events[next].arrival.t <= now; ++next) {
            cell.receive(events[next].arrival.synapse, streams[next], events[next].arrival.t);
        }
        if (!accept(cell.advance(now))) return false;
    }
    return true;
}

}  // namespace tmgsyn
