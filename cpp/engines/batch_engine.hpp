#pragma once

#include <tmgsyn/batch.hpp>

#include "engines/engine.hpp"

namespace tmgsyn {

// The tuned path of the library. It has no continuous solver of its own, so for that method its
// releases drive the scalar one.
class BatchEngine final : public Engine {
public:
    explicit BatchEngine(const Execution& execution) : execution_(execution) {}

    [[nodiscard]] std::string name() const override {
        return "the batch path (" + std::string(instruction_set(execution_)) + ")";
    }
    void stream(const Scenario& scenario, bool with_events, const Sink& sink) override;

private:
    Execution execution_;
};

}  // namespace tmgsyn
