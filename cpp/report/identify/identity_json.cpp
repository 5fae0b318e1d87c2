#include <nlohmann/json.hpp>

#include "report/identify/identities.hpp"

namespace tmgsyn {
namespace {

using Tree = nlohmann::ordered_json;  // writes null for NaN

Tree name_or_null(const std::string& name) { return name.empty() ? Tree() : Tree(name); }

Tree terms_json(const std::vector<probing::Waveform::Term>& terms) {
    constexpr std::array drives{"conductance", "current", "voltage-dependent"};
    Tree list = Tree::array();
    for (const probing::Waveform::Term& term : terms) {
        list.push_back({{"tau", term.tau > 0 ? Tree(term.tau) : Tree()},
                        {"parameter", name_or_null(term.parameter)},
                        {"drive", drives.at(static_cast<std::size_t>(term.drive))},
                        {"e", term.e}});
    }
    return list;
}

Tree twin_json(const Identity::Twin& twin) {
    Tree parameters;
    for (const auto& [name, value] : twin.parameters) parameters[name] = value;
    return {{"mechanism", twin.mechanism},
            {"parameters", parameters},
            {"weight", twin.weight},
            {"if_zero", name_or_null(twin.condition)},
            {"error", twin.error}};
}

Tree identity_json(const Identity& identity) {
    const bool known = !identity.pool_family.empty();
    Tree entry{{"file", identity.file.string()},
               {"name", identity.mod.name},
               {"family", identity.family},
               {"grounds", identity.grounds},
               {"pool", name_or_null(identity.pool_family)},
               {"error", known && identity.pool ? Tree(identity.pool->error) : Tree()},
               {"roles", Tree::object()},
               {"defaults", Tree::object()},
               {"conversions", Tree::object()},
               {"waveform", nullptr},
               {"weight", name_or_null(identity.weight)},
               {"departures", Tree::array()},
               {"ours", identity.twin ? twin_json(*identity.twin) : Tree()}};
    for (const auto& [name, link, value] : identity.roles) {
        entry["defaults"][name] = value;
        if (link.parameter.empty()) continue;
        entry["roles"][name] = link.parameter;
        if (!link.plain())
            entry["conversions"][name] = {{"factor", link.factor}, {"power", link.power}};
    }
    if (const auto& shape = identity.waveform) {
        entry["waveform"] = {{"delay", shape->delay},
                             {"peak_time", shape->peak_time},
                             {"rises", terms_json(shape->rises)},
                             {"decays", terms_json(shape->decays)}};
    }
    for (const auto& [kind, text] : identity.departures)
        entry["departures"].push_back({{"kind", kind}, {"text", text}});
    return entry;
}

}  // namespace

std::string identities_json(std::span<const Identity> identities, const std::string& neuron) {
    Tree document{{"format", 1},
                  {"neuron", neuron},
                  {"mechanisms", Tree::array()},
                  {"failed", Tree::array()},
                  {"passed_over", Tree::array()}};
    for (const Identity& identity : identities) {
        const std::string file = identity.file.string();
        if (!identity.failure.empty()) {
            document["failed"].push_back({{"file", file}, {"reason", identity.failure}});
        } else if (const std::string& reason = identity.mod.passed_over; !reason.empty()) {
            document["passed_over"].push_back({{"file", file}, {"reason", reason}});
        } else {
            document["mechanisms"].push_back(identity_json(identity));
        }
    }
    return document.dump(1, ' ', false, Tree::error_handler_t::replace) + '\n';
}

}  // namespace tmgsyn
