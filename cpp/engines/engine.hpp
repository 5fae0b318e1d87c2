#pragma once

#include <functional>
#include <stdexcept>
#include <string>

#include <tmgsyn/error.hpp>

#include "scenario/scenario.hpp"
#include "scenario/traces.hpp"

namespace tmgsyn {

// An engine could not run: it is missing, does not compile, crashed, hung or gave too little.
class EngineFailure : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// A scenario in, traces out.
class Engine {
public:
    using Sink = std::function<void(const Traces& piece)>;

    // Samples or events in a piece, where the engine has the choice.
    static constexpr std::size_t piece_size = 1U << 14U;

    Engine() = default;
    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;
    virtual ~Engine() = default;

    // For reports: "NEURON 9.0.2".
    [[nodiscard]] virtual std::string name() const = 0;

    // What the user must be told about how this scenario is run; usually nothing.
    [[nodiscard]] virtual std::string note(const Scenario& /*scenario*/) const { return {}; }

    // Hands over the result in consecutive pieces, so that a long run need not fit in memory.
    virtual void stream(const Scenario& scenario, bool with_events, const Sink& sink) = 0;

    // The whole result, with events.
    Traces run(const Scenario& scenario);
};

// Seconds that an outside process gets for a scenario: `chosen`, or if that is 0 a minute plus
// an allowance for the scenario's size.
double time_limit(const Scenario& scenario, double chosen);

}  // namespace tmgsyn
