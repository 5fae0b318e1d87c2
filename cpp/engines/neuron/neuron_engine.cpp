#include "engines/neuron/neuron_engine.hpp"

#include <fstream>
#include <limits>
#include <utility>

#include <fmt/format.h>

#include "model/decay.hpp"

namespace tmgsyn {
namespace {

using StateRow = std::array<double, 3>;  // y, z, u

template <class Row>
std::vector<Row> read_rows(std::ifstream& file, std::size_t count) {
    std::vector<Row> rows(count);
    file.read(reinterpret_cast<char*>(rows.data()),
              static_cast<std::streamsize>(count * sizeof(Row)));
    if (!file)
        throw EngineFailure(fmt::format("NEURON gave fewer than the {} rows expected", count));
    return rows;
}

// The mechanism does not show x, so that follows from its y and z. It is never compared.
std::vector<Event> all_events(const Scenario& scenario, std::ifstream& file) {
    const std::vector<Arrival> arrivals = delivery_order(scenario);
    const auto rows = read_rows<StateRow>(file, arrivals.size());
    std::vector<std::vector<Stream>> before;
    for (const SynapseInput& synapse : scenario.synapses)
        before.emplace_back(synapse.streams.size());
    std::vector<Event> events;
    for (const Arrival& at : arrivals) {
        const auto [y, z, u] = rows[events.size()];
        Stream& last = before[at.synapse][at.stream];
        const Parameters& p = scenario.synapses[at.synapse].parameters;
        const auto left = [d = at.t - last.tsyn](double tau) {
            return tau > 0 ? decay(d / tau) : 0;
        };
        const double spent = p.tau_1 > 0 ? z : last.z * left(p.tau_rec);  // before the spike
        events.push_back({at, {1 - last.y * left(p.tau_1) - spent, u, y, z}});
        last = {y, z, u, at.t};
    }
    return events;
}

std::vector<Event> last_events(const Scenario& scenario, std::ifstream& file) {
    std::vector<Event> events;
    for (std::uint32_t synapse = 0; synapse < scenario.synapses.size(); ++synapse) {
        const std::vector<Train>& streams = scenario.synapses[synapse].streams;
        std::uint32_t stream = 0;
        for (const auto& [y, z, u] : read_rows<StateRow>(file, streams.size())) {
            if (const std::vector<double>& times = streams[stream].arrivals; !times.empty()) {
                events.push_back({{times.back(), synapse, stream},
                                  {std::numeric_limits<double>::quiet_NaN(), u, y, z}});
            }
            ++stream;
        }
    }
    std::ranges::stable_sort(events, {}, [](const Event& event) { return event.arrival.t; });
    return events;
}

}  // namespace

NeuronEngine::NeuronEngine(const Options& options)
    : options_(options), session_(options.mechanism, options.coreneuron, options.timeout) {}

std::string NeuronEngine::note(const Scenario& scenario) const {
    return options_.substitute ? substitute_for(scenario, session_.info()).note : "";
}

std::optional<Traces> NeuronEngine::run_unreplaced(const Scenario& scenario) {
    unreplaced_ = true;
    return run(scenario);
}

void NeuronEngine::stream(const Scenario& scenario, bool with_events, const Sink& sink) {
    const bool replace = !std::exchange(unreplaced_, false) && options_.substitute;
    if (options_.coreneuron && scenario.run.use != Use::plain)
        throw BadInput(scenario.name + ": with CoreNEURON, use must be \"plain\"");
    if (options_.coreneuron && scenario.run.method != Method::fixed) {
        throw BadInput(scenario.name + ": CoreNEURON has no CVODE, so method must be \"fixed\"");
    }
    using States = NeuronSession::States;
    const States states = session_.simulate(
        scenario, {.substitute = replace ? substitute_for(scenario, session_.info()).name : "",
                   .events = with_events,
                   .seconds = time_limit(scenario, options_.timeout),
                   .sure_states = options_.substitute});
    std::ifstream traces(session_.trace_file(), std::ios::binary);
    for (std::size_t left = scenario.run.samples(); left > 0;) {
        Traces piece;
        for (const Sample& sample : read_rows<Sample>(traces, std::min(left, piece_size)))
            piece.add(sample);
        left -= piece.t.size();
        sink(piece);
    }
    if (states == States::none) return;
    std::ifstream file(session_.state_file(), std::ios::binary);
    Traces piece;
    piece.last_events_only = states == States::last;
    piece.events =
        piece.last_events_only ? last_events(scenario, file) : all_events(scenario, file);
    sink(piece);
}

}  // namespace tmgsyn
