// Reference traces kept on disk, a file for each scenario. docs/formats.md has the format.
#pragma once

#include <filesystem>
#include <span>

#include "engines/engine.hpp"
#include "engines/mechanism.hpp"

namespace tmgsyn {

std::filesystem::path recording_path(const std::filesystem::path& folder, const Scenario& scenario);

void record(const std::filesystem::path& folder, const Scenario& scenario,
            const MechanismInfo& mechanism, const Traces& traces);

class RecordedEngine final : public Engine {
public:
    // Throws BadInput unless each scenario has a recording of itself, made with this mechanism.
    RecordedEngine(std::filesystem::path folder, const MechanismChoice& choice,
                   std::span<const Scenario> scenarios);

    [[nodiscard]] std::string name() const override { return "a recording of " + info_.neuron; }
    [[nodiscard]] std::optional<MechanismInfo> mechanism() const override { return info_; }
    [[nodiscard]] bool runs_any_scenario() const override { return false; }
    [[nodiscard]] std::string note(const Scenario& scenario) const override {
        return substitute_for(scenario, info_).note;
    }
    void stream(const Scenario& scenario, bool with_events, const Sink& sink) override;

private:
    std::filesystem::path folder_;
    MechanismInfo info_;
};

}  // namespace tmgsyn
