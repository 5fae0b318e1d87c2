#include <fnmatch.h>

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/verify/options.hpp"
#include "engines/recording.hpp"
#include "scenario/random_scenario.hpp"
#include "system/installation.hpp"
#include "system/messages.hpp"

namespace tmgsyn::cli {

std::vector<Scenario> select_scenarios(const Verify& options, std::vector<std::string>& notes) {
    Input input = options.input;
    const bool standard = options.standard();
    const std::filesystem::path suite = data_folder() / "scenarios";
    if (standard) input.scenarios = {suite, suite / "more"};
    if (options.converge) input.scenarios = {suite / "converge"};
    if (standard && options.question() == Question::copy)
        input.scenarios.push_back(suite / "copies");
    // Other people's ports and copies need not have tau_rise and tau_decay.
    const bool ours = options.port.empty() && options.engines.mod.empty();
    if (standard && (ours || options.net)) input.scenarios.push_back(suite / "net");
    std::vector<Scenario> scenarios = scenarios_of(input);
    for (std::uint64_t index = 0; index < options.random; ++index) {
        scenarios.push_back(random_scenario(options.seed, index));
        if (options.net) scenarios.push_back(random_net_scenario(options.seed, index));
    }

    const auto leave_out = [&](const std::string& reason, const auto& applies) {
        const std::size_t count = std::erase_if(scenarios, applies);
        if (count > 0)
            notes.push_back(fmt::format("{} left out: {}", counted(count, "scenario"), reason));
        if (scenarios.empty()) throw BadInput("no scenario is left to compare: " + reason);
    };
    for (const std::string& pattern : options.skip) {
        leave_out("--skip " + pattern, [&](const Scenario& s) {
            return fnmatch(pattern.c_str(), s.name.c_str(), 0) == 0;
        });
    }
    if (options.reference == "coreneuron") {
        leave_out("CoreNEURON has no continuous method",
                  [](const Scenario& s) { return s.run.method != Method::fixed; });
        leave_out("CoreNEURON is run in the plain way only",
                  [](const Scenario& s) { return s.run.use != Use::plain; });
    }
    // The suite grows in its subfolders, and what was recorded before then stays good.
    if (standard && options.recorded()) {
        const auto unrecorded = [&](const Scenario& s) {
            return s.sources.at(0).parent_path() != suite &&
                   !std::filesystem::exists(recording_path(options.record, s));
        };
        std::vector<std::string> names;
        for (const Scenario& scenario : scenarios) {
            if (unrecorded(scenario)) names.push_back(scenario.name);
        }
        leave_out(fmt::format("no recording of {}", fmt::join(names, ", ")), unrecorded);
    }
    if (!options.record.empty()) {
        std::set<std::string> names;
        for (const Scenario& scenario : scenarios) {
            if (names.insert(scenario.name).second) continue;
            throw BadInput(fmt::format("recordings go by name, and two scenarios are named '{}'",
                                       scenario.name));
        }
    }
    for (Scenario& scenario : scenarios)
        scenario.tolerance = overridden(scenario.tolerance, options.judging);
    return scenarios;
}

}  // namespace tmgsyn::cli
