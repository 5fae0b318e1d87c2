#pragma once

#include <functional>
#include <optional>
#include <string>

#include <tmgsyn/error.hpp>

#include "engines/mechanism.hpp"
#include "scenario/scenario.hpp"
#include "scenario/traces.hpp"
#include "system/engine_failure.hpp"

namespace tmgsyn {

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

    // The mod file behind the traces, where there is one.
    [[nodiscard]] virtual std::optional<MechanismInfo> mechanism() const { return {}; }

    // False if it can only repeat what it has stored.
    [[nodiscard]] virtual bool runs_any_scenario() const { return true; }

    // What the user must be told about how this scenario is run; usually nothing.
    [[nodiscard]] virtual std::string note(const Scenario& /*scenario*/) const { return {}; }

    // Hands over the result in consecutive pieces, so that a long run need not fit in memory.
    virtual void stream(const Scenario& scenario, bool with_events, const Sink& sink) = 0;

    // The whole result, with events.
    Traces run(const Scenario& scenario);

    // The same without the stand-in that `note` tells of, if the engine can do that.
    virtual std::optional<Traces> run_unreplaced(const Scenario& /*scenario*/) { return {}; }
};

// Seconds that an outside process gets for a scenario: `chosen`, or if that is 0 a minute plus
// an allowance for the scenario's size.
double time_limit(const Scenario& scenario, double chosen);

}  // namespace tmgsyn
