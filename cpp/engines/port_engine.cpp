#include "engines/port_engine.hpp"

#include <utility>

#include <tmgsyn/continuous.hpp>
#include <tmgsyn/fixed_step.hpp>

namespace tmgsyn {
namespace {

std::vector<Synapse> synapses_of(const Scenario& scenario) {
    std::vector<Synapse> synapses;
    for (const SynapseInput& input : scenario.synapses) {
        Synapse& synapse = synapses.emplace_back(input.parameters);
        for (const Train& train : input.streams) synapse.add_stream(train.weight);
    }
    return synapses;
}

}  // namespace

void PortEngine::stream(const Scenario& scenario, bool with_events, const Sink& sink) {
    const std::vector<Arrival> arrivals = delivery_order(scenario);
    auto next = arrivals.begin();
    Traces piece;
    const auto deliver = [&](auto& cell, const auto& due) {
        for (; next != arrivals.end() && due(next->t); ++next) {
            const Release release = cell.receive(next->synapse, next->stream, next->t);
            if (with_events) piece.events.push_back({*next, release});
        }
    };
    const auto record = [&](auto& cell, const auto& sample_at) {
        for (std::size_t step = 0, samples = scenario.run.samples(); step < samples; ++step) {
            if (piece.t.size() + piece.events.size() >= piece_size) sink(std::exchange(piece, {}));
            piece.add(sample_at(step));
        }
        deliver(cell, [](double) { return true; });  // those of the last half step
        sink(piece);
    };

    if (scenario.run.method == Method::fixed) {
        FixedStep cell(synapses_of(scenario), scenario.cell, scenario.run.stepping);
        record(cell, [&](std::size_t step) {
            if (step == 0) return cell.sample();
            deliver(cell, [&](double t) { return cell.due(t); });
            return cell.step();
        });
    } else {
        Continuous cell(synapses_of(scenario), scenario.cell);
        record(cell, [&](std::size_t step) {
            const double now = static_cast<double>(step) * scenario.run.stepping.dt;
            deliver(cell, [&](double t) { return t <= now; });
            return cell.advance(now);
        });
    }
}

}  // namespace tmgsyn
