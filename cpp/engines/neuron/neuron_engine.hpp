#pragma once

#include "engines/engine.hpp"
#include "engines/neuron/neuron_session.hpp"

namespace tmgsyn {

// Real NEURON or CoreNEURON. One process serves every scenario.
class NeuronEngine final : public Engine {
public:
    struct Options {
        MechanismChoice mechanism;
        bool coreneuron = false;
        bool substitute = true;  // use tmgsyn_stable where the mechanism is unsound
        double timeout = 0;      // s; see time_limit
    };

    explicit NeuronEngine(const Options& options);

    [[nodiscard]] std::string name() const override { return session_.info().neuron; }
    [[nodiscard]] std::optional<MechanismInfo> mechanism() const override {
        return session_.info();
    }
    [[nodiscard]] std::string note(const Scenario& scenario) const override;
    void stream(const Scenario& scenario, bool with_events, const Sink& sink) override;
    std::optional<Traces> run_unreplaced(const Scenario& scenario) override;

private:
    Options options_;
    NeuronSession session_;
    bool unreplaced_ = false;  // for the next run alone
};

}  // namespace tmgsyn
