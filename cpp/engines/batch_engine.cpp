#include "engines/batch_engine.hpp"

#include <algorithm>
#include <utility>

#include "engines/jumps.hpp"

namespace tmgsyn {
namespace {

// A scenario as columns, with a row for each stream.
struct StreamTable {
    std::array<std::vector<double>, net_parameter_fields.size()> parameters;
    std::vector<double> weights;
    std::vector<double> times;
    std::vector<std::int64_t> offsets{0};
    std::vector<std::size_t> first_rows;  // of each synapse

    explicit StreamTable(const Scenario& scenario) {
        times.reserve(scenario.spike_count());
        for (const SynapseInput& synapse : scenario.synapses) {
            first_rows.push_back(weights.size());
            for (const Train& train : synapse.streams) {
                for (std::size_t k = 0; k < parameters.size(); ++k)
                    parameters[k].push_back(synapse.parameters.*net_parameter_fields[k].member);
                weights.push_back(train.weight);
                times.insert(times.end(), train.arrivals.begin(), train.arrivals.end());
                offsets.push_back(std::ssize(times));
            }
        }
    }

    [[nodiscard]] Population population() const {
        const auto& [e, tau_1, tau_rec, tau_facil, U, u0, tau_rise, tau_decay] = parameters;
        return {weights.size(), e, tau_1, tau_rec, tau_facil, U, u0, weights, tau_rise, tau_decay};
    }

    [[nodiscard]] std::vector<Event> events(const Scenario& scenario,
                                            const Execution& execution) const {
        std::vector<Release> all(times.size());
        releases(population(), {times, offsets}, all, execution);
        std::vector<std::int64_t> next = offsets;
        std::vector<Event> result;
        for (const Arrival& at : delivery_order(scenario)) {
            result.push_back(
                {at, all[static_cast<std::size_t>(next[first_rows[at.synapse] + at.stream]++)]});
        }
        return result;
    }
};

}  // namespace

void BatchEngine::stream(const Scenario& scenario, bool with_events, const Sink& sink) {
    const StreamTable table(scenario);
    const bool fixed = scenario.run.method == Method::fixed;
    std::vector<Event> events;
    if (with_events || !fixed) events = table.events(scenario, execution_);

    Traces piece;
    if (fixed) {
        Batch batch(table.population(), scenario.cell, scenario.run.stepping, execution_);
        batch.feed({table.times, table.offsets});
        piece.add(batch.sample());
        sink(piece);
        for (std::size_t left = scenario.run.samples() - 1; left > 0; left -= piece.t.size()) {
            for (const Signal& column : trace_columns)
                (piece.*column.values).resize(std::min(left, piece_size));
            batch.advance({piece.t, piece.g, piece.i, piece.v});
            sink(piece);
        }
        piece = {};
    } else {
        solve_continuous(scenario, events, [&](const Sample& sample) {
            if (piece.t.size() == piece_size) sink(std::exchange(piece, {}));
            piece.add(sample);
            return true;
        });
    }
    if (with_events) piece.events = std::move(events);
    sink(piece);
}

}  // namespace tmgsyn
