#pragma once

#include <utility>

#include "engines/engine.hpp"

namespace tmgsyn {

// Someone else's port: a shell command that is given a JSON scenario and the path of a CSV.
class CommandEngine final : public Engine {
public:
    // Without a name, it goes by its command.
    CommandEngine(std::string command, double timeout, std::string name = {})
        : command_(std::move(command)), name_(std::move(name)), timeout_(timeout) {}

    [[nodiscard]] std::string name() const override { return name_.empty() ? command_ : name_; }
    // Of the scenario that ran last.
    [[nodiscard]] std::string note(const Scenario& /*scenario*/) const override {
        return unused_.empty() ? "" : "the port's " + unused_ + " not compared";
    }
    void stream(const Scenario& scenario, bool with_events, const Sink& sink) override;

private:
    std::string command_;
    std::string name_;
    double timeout_;
    std::string unused_;  // columns
};

}  // namespace tmgsyn
