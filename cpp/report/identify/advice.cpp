// What `verify --mod` says of a file that it cannot run, or that differs.
#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engines/mechanism.hpp"
#include "report/identify/identities.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

using Renaming = std::map<std::string, std::string>;

// The file's RANGE variable for one of tmgsyn's; empty if it has none.
std::string range_variable(const Identity& identity, const std::string& name) {
    if (const auto signal = identity.signals.find(name); signal != identity.signals.end())
        return signal->second;
    const auto& roles = identity.roles;
    const auto role = std::ranges::find(roles, name, &Identity::Role::name);
    std::string theirs = name;  // it may be there, and do something else or nothing
    if (role != roles.end()) {
        theirs = role->link.plain() ? role->link.parameter : "";
    } else if (std::ranges::any_of(
                   roles, [&](const Identity::Role& r) { return r.link.parameter == name; })) {
        return {};
    }
    const auto& all = identity.mod.parameters;
    const auto found = std::ranges::find(all, theirs, &ModInterface::Parameter::name);
    return found == all.end() || found->global ? "" : theirs;
}

Advice renaming_advice(const Identity& identity, const Renaming& in_use, bool refused) {
    std::vector<std::string> entries, lacking;
    bool as_used = true;
    for (const char* word : {"e", "tau_1", "tau_rec", "tau_facil", "U", "u0", "g", "i"}) {
        const std::string name = word;
        const std::string theirs = range_variable(identity, name);
        if (theirs.empty()) {
            lacking.push_back(name);
            continue;
        }
        if (theirs != name) entries.push_back(fmt::format("{}={}", name, theirs));
        as_used = as_used && theirs == (in_use.contains(name) ? in_use.at(name) : name);
    }
    if (lacking.empty() && !as_used) {
        return {
            entries.empty()
                ? "it has the original's names for its variables: leave out --rename"
                : fmt::format("it has other names for the original's variables: pass --rename {}",
                              fmt::join(entries, ",")),
            true};
    }
    if (!refused || lacking.empty()) return {};
    return {fmt::format(
        "no renaming helps, since it has no RANGE variable for {}. At its defaults it gives the "
        "original's current; tmgsyn identify says more",
        fmt::join(lacking, ", "))};
}

std::vector<std::string> distinctions(const Identity& identity) {
    std::vector<std::string> traits;
    if (const auto& shape = identity.waveform) {
        const probing::Waveform::Term& first = shape->decays[0];
        if (first.tau == 0) traits.emplace_back("a response that is no sum of exponentials");
        if (!shape->rises.empty()) traits.emplace_back("a rise time");
        if (shape->decays.size() > 1) traits.push_back(counted(shape->decays.size(), "component"));
        if (first.drive == probing::Waveform::Drive::current)
            traits.emplace_back("a current in place of a conductance");
    }
    for (const Identity::Departure& departure : identity.departures) {
        if (departure.kind == "does-not-add") traits.emplace_back("responses that do not add");
        if (departure.kind == "long-term") traits.emplace_back("a long-term change");
        if (departure.kind == "u-left-out") traits.emplace_back("u left out of the release");
    }
    if (const auto& twin = identity.twin; twin && twin->weight != 1)
        traits.push_back(fmt::format("{:.9g} times the weight", twin->weight));
    return traits;
}

}  // namespace

Advice advice_for_copy(const Identity& identity, const Renaming& in_use, bool refused) {
    if (!identity.failure.empty()) return {};
    if (!identity.mod.passed_over.empty()) return {"it is no synapse: " + identity.mod.passed_over};
    const auto& twin = identity.twin;
    if (twin && twin->mechanism == stable_name && twin->weight == 1 && twin->condition.empty())
        return renaming_advice(identity, in_use, refused);
    const std::vector<std::string> traits = distinctions(identity);
    return {fmt::format(
        "it is another mechanism: {}{}{}{}; tmgsyn identify says more",
        identity.family == "other" ? "of no family that we know" : identity.family,
        traits.empty() ? "" : ", with ", fmt::join(traits, ", "),
        twin && twin->condition.empty() ? ". " + twin->mechanism + " reproduces it" : "")};
}

}  // namespace tmgsyn
