#pragma once

#include <utility>

#include "harness/engine.hpp"

namespace tmgsyn {

// Someone else's port: a shell command that is given a JSON scenario and the path of a CSV.
class CommandEngine final : public Engine {
public:
    CommandEngine(std::string command, double timeout)
        : command_(std::move(command)), timeout_(timeout) {}

    [[nodiscard]] std::string name() const override { return command_; }
    void stream(const Scenario& scenario, bool with_events, const Sink& sink) override;

private:
    std::string command_;
    double timeout_;
};

}  // namespace tmgsyn
