#include "engines/mechanism.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "files/text/text_file.hpp"
#include "scenario/sha256.hpp"
#include "system/installation.hpp"
#include "system/messages.hpp"

namespace tmgsyn {

std::filesystem::path MechanismChoice::file() const {
    if (!mod.empty()) return mod;
    if (name == stable_name) return stable_mod_file();
    if (name == net_name) return net_file();
    if (name.empty() || name == "tmgsyn") return data_folder() / "mod" / "tmgsyn.mod";
    throw BadInput(unknown_name("mechanism", name, {"tmgsyn", stable_name, net_name}) +
                   "; others need --mod");
}

std::filesystem::path MechanismChoice::net_file() const {
    return mod.empty() ? data_folder() / "mod" / "tmgsyn_net.mod" : mod;
}

std::filesystem::path stable_mod_file() { return data_folder() / "mod" / "tmgsyn_stable.mod"; }

std::string file_sha256(const std::filesystem::path& path) {
    return sha256(located(path.string(), [&] { return read_file(path); }));
}

std::string why_unsound(const Scenario& scenario) {
    for (const auto& [parameters, streams] : scenario.synapses) {
        for (const Train& train : streams) {
            const std::vector<double>& times = train.arrivals;
            if (times.empty()) continue;
            if (near_singular(parameters)) return "tau_1 is within 1 % of tau_rec";
            // The first interval counts from t = 0.
            if (parameters.tau_rec == 0 &&
                (times[0] == 0 || std::ranges::adjacent_find(times) != times.end())) {
                return "tau_rec = 0 meets an interval of 0";
            }
        }
    }
    return {};
}

Substitute substitute_for(const Scenario& scenario, const MechanismInfo& chosen) {
    if (scenario.needs_net()) {
        if (chosen.net_sha256 == chosen.sha256) return {};
        return {net_name, fmt::format("{} in place of {}", net_name, chosen.name)};
    }
    if (chosen.name == stable_name || chosen.name == net_name) return {};
    const std::string reason = why_unsound(scenario);
    if (reason.empty()) return {};
    return {stable_name, fmt::format("{} in place of {}, which is unsound where {}", stable_name,
                                     chosen.name, reason)};
}

}  // namespace tmgsyn
