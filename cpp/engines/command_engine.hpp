#pragma once

#include <utility>

#include "engines/engine.hpp"

namespace tmgsyn {

// Someone else's port: a shell command that is given a JSON scenario and the path of a CSV.
class CommandEngine final : public Engine {
public:
    CommandEngine(std::string command, double timeout)
        : command_(std::move(command)), timeout_(timeout) {}

    [[nodiscard]] std::string name() const override { return command_; }
    // Of the scenario that ran last.
    [[nodiscard]] std::string note(const Scenario& /*scenario*/) const override {
        return unused_.empty() ? "" : "the port's " + unused_ + " not compared";
    }
    void stream(const Scenario& scenario, bool with_events, const Sink& sink) override;

private:
    std::string command_;
    double timeout_;
    std::string unused_;  // columns
};

}  // namespace tmgsyn
