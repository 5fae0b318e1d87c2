#include "harness/sketch.hpp"

#include <algorithm>
#include <bitset>
#include <cmath>

namespace tmgsyn {

void Curve::add(const Point& point) {
    if (count_++ % stretch_ == 0) points_.insert(points_.end(), 2, point);
    Point& first = points_[points_.size() - 2];
    Point& second = points_.back();
    if (!std::isfinite(second.value)) return;
    const auto [low, high] =
        first.value <= second.value ? std::pair(first, second) : std::pair(second, first);
    if (point.value < low.value || !(point.value <= high.value)) {
        first = point.value < low.value ? high : low;
        second = point;
    }
}

std::vector<Point> sketch_spikes(const Scenario& scenario) {
    std::array<std::bitset<Curve::stretches + 1>, Sketch::raster_rows> drawn;
    std::vector<Point> spikes;
    std::size_t stream = 0;
    for (const SynapseInput& synapse : scenario.synapses) {
        for (const Train& train : synapse.streams) {
            const std::size_t row = stream++ % Sketch::raster_rows;
            for (const double t : train.arrivals) {
                const auto column =
                    static_cast<std::size_t>(t / scenario.run.tstop * Curve::stretches);
                if (!drawn[row][column]) spikes.push_back({t, static_cast<double>(row)});
                drawn[row][column] = true;
            }
        }
    }
    return spikes;
}

Sketch start_sketch(const Scenario& scenario) {
    Sketch sketch{{0, scenario.run.tstop}, sketch_spikes(scenario), {}, {}};
    for (const Signal& signal : signals)
        sketch.panels.push_back({signal, Curve(scenario.run.samples()), Curve(), Curve()});
    return sketch;
}

void extend_sketch(Sketch& sketch, const Traces& piece) {
    for (Panel& panel : sketch.panels) {
        for (std::size_t k = 0; k < piece.t.size(); ++k)
            panel.reference.add({piece.t[k], (piece.*panel.signal.values)[k]});
    }
}

Sketch sketch_comparison(const Traces& reference, const Traces& candidate,
                         const Comparison& comparison) {
    Sketch sketch;
    if (!reference.t.empty()) sketch.span = {reference.t.front(), reference.t.back()};
    if (const SignalResult* first = comparison.first_to_differ())
        sketch.first_difference = first->first->t;
    sketch.sides = comparison.sides;
    using Values = std::vector<double>;
    const auto add_panel = [&](const Signal& signal, const Values& t, const Values& expected,
                               const Values& own_t, const Values& actual) {
        const auto result = std::ranges::find(comparison.signals, signal.name, &SignalResult::name);
        if (result == comparison.signals.end()) return;
        const double scale = result->peak > 0 ? result->peak : 1;
        Panel panel{signal, Curve(expected.size()), Curve(actual.size()), Curve(expected.size()),
                    result->allowed / scale};
        for (std::size_t k = 0; k < expected.size(); ++k) {
            panel.reference.add({t[k], expected[k]});
            if (k < actual.size())
                panel.error.add({t[k], distance(expected[k], actual[k]) / scale});
        }
        for (std::size_t k = 0; k < actual.size(); ++k) panel.candidate.add({own_t[k], actual[k]});
        sketch.panels.push_back(std::move(panel));
    };
    for (const Signal& signal : signals)
        add_panel(signal, reference.t, reference.*signal.values, candidate.t,
                  candidate.*signal.values);
    if (candidate.releases_only && !candidate.events.empty()) {
        Values t;
        for (const Event& event : reference.events) t.push_back(event.arrival.t);
        if (const auto matched = in_order_of(reference.events, candidate.events))
            add_panel({"release", "x·u", nullptr}, t, amounts_of(reference.events), t,
                      amounts_of(*matched));
    }
    return sketch;
}

}  // namespace tmgsyn
