#include "harness/outcome.hpp"

#include <algorithm>

namespace tmgsyn {

std::vector<ChangedDefault> Report::changed_defaults() const {
    std::vector<ChangedDefault> changed;
    for (const auto& [name, member] : parameter_fields) {
        if (mechanism && mechanism->defaults.*member != Parameters{}.*member) {
            changed.push_back({name, Parameters{}.*member, mechanism->defaults.*member});
        }
    }
    return changed;
}

std::size_t Report::failures() const {
    return static_cast<std::size_t>(std::ranges::count_if(
        outcomes, [](const Outcome& outcome) { return !outcome.comparison.passed(); }));
}

bool Report::passed() const {
    return !outcomes.empty() && failures() == 0 && stopped.empty() && changed_defaults().empty();
}

}  // namespace tmgsyn
