// All that a report has to show, as plain values.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "harness/comparison.hpp"
#include "harness/mechanism.hpp"

namespace tmgsyn {

struct Outcome {
    std::string name;
    std::string note;
    Comparison comparison;
};

struct Report {
    std::string reference;
    std::string candidate;
    std::optional<MechanismInfo> mechanism;
    std::vector<Outcome> outcomes;

    [[nodiscard]] std::size_t failures() const {
        return static_cast<std::size_t>(std::ranges::count_if(
            outcomes, [](const Outcome& outcome) { return !outcome.comparison.passed(); }));
    }
    [[nodiscard]] bool passed() const { return !outcomes.empty() && failures() == 0; }
};

}  // namespace tmgsyn
