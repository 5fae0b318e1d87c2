// What every engine gives back.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include <tmgsyn/cell.hpp>
#include <tmgsyn/stream.hpp>

#include "scenario/scenario.hpp"

namespace tmgsyn {

struct Event {
    Arrival arrival;
    Release release;
};

// A whole run or a piece of one. A signal that the source does not give is empty.
struct Traces {
    std::vector<double> t;
    std::vector<double> g;
    std::vector<double> i;
    std::vector<double> v;
    std::vector<Event> events;      // in the order of delivery
    bool last_events_only = false;  // CoreNEURON shows each stream only after its last spike
    bool releases_only = false;     // no samples, and an event's amount() is all that is known

    void add(const Sample& sample) {
        t.push_back(sample.t);
        g.push_back(sample.g);
        i.push_back(sample.i);
        v.push_back(sample.v);
    }
};

struct Signal {
    std::string_view name;
    std::string_view unit;
    std::vector<double> Traces::*values;
};

inline constexpr Signal time_axis{"t", "ms", &Traces::t};
inline constexpr std::array<Signal, 3> signals{
    {{"g", "µS", &Traces::g}, {"i", "nA", &Traces::i}, {"v", "mV", &Traces::v}}};
inline constexpr std::array<Signal, 4> trace_columns{time_axis, signals[0], signals[1], signals[2]};

// The state of a stream that engines are compared on.
inline constexpr std::array<Field<Release>, 3> stream_signals{
    {{"y", &Release::y}, {"z", &Release::z}, {"u", &Release::u}}};

}  // namespace tmgsyn
