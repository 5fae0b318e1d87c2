#pragma once

#include "engines/engine.hpp"

namespace tmgsyn {

// The scalar library.
class PortEngine final : public Engine {
public:
    [[nodiscard]] std::string name() const override { return "the C++ port"; }
    void stream(const Scenario& scenario, bool with_events, const Sink& sink) override;
};

}  // namespace tmgsyn
