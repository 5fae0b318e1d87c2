#include <cmath>
#include <sstream>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "report/identify/identities.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

using probing::Waveform;

std::string role_text(const Identity::Role& role, const ModInterface& mod) {
    const auto& [parameter, factor, power] = role.link;
    const char* unit = role.name == "e" ? " mV" : role.name.starts_with("tau") ? " ms" : "";
    if (parameter.empty())
        return fmt::format("{} is fixed at {:.4g}{}", role.name, role.value, unit);
    const std::string theirs = power < 0     ? fmt::format("{:.6g}/{}", factor, parameter)
                               : factor != 1 ? fmt::format("{:.6g}·{}", factor, parameter)
                                             : parameter;
    return fmt::format("{}{} = {:.6g}{}{}", role.name, theirs == role.name ? "" : " is " + theirs,
                       role.value, unit, mod.is_global(parameter) ? " (GLOBAL)" : "");
}

std::string time_constant_text(const Waveform::Term& term) {
    return fmt::format("{:.4g} ms{}", term.tau,
                       term.parameter.empty() ? "" : " (" + term.parameter + ")");
}

std::string drive_text(const Waveform::Term& term) {
    if (term.drive == Waveform::Drive::current) return "a current, whatever v is";
    if (term.drive == Waveform::Drive::conductance)
        return fmt::format("a conductance that reverses at {:.4g} mV", term.e);
    if (!std::isfinite(term.relief)) return "a current that is not linear in v";
    return fmt::format(
        "a conductance that depends on v: at {:+} mV it is {:.3g} times that at {} mV",
        Waveform::high_v, term.relief, Waveform::low_v);
}

std::vector<std::string> waveform_lines(const Waveform& shape) {
    const std::string delay =
        shape.delay > 0 ? fmt::format("after a delay of {:.2g} ms, ", shape.delay) : "";
    const Waveform::Term& first = shape.decays[0];
    if (first.tau == 0) {
        return {fmt::format(
            "{}no sum of exponentials: it peaks at {:.3g} ms and {}; {}", delay, shape.peak_time,
            shape.fall_time > 0 ? fmt::format("falls to 1/e in {:.3g} ms", shape.fall_time)
                                : "then stays above 1/e of that",
            drive_text(first))};
    }
    std::vector<std::string> rises;
    rises.reserve(shape.rises.size());
    for (const Waveform::Term& term : shape.rises) rises.push_back(time_constant_text(term));
    const std::string onset =
        delay + (rises.empty() ? "jumps" : fmt::format("rises with {}", fmt::join(rises, " and ")));
    if (shape.decays.size() == 1) {
        return {fmt::format("{}, decays with {}; {}", onset, time_constant_text(first),
                            drive_text(first))};
    }
    std::vector<std::string> lines{
        fmt::format("{}, and has {} components:", onset, shape.decays.size())};
    for (const Waveform::Term& term : shape.decays)
        lines.push_back(fmt::format("decay {}; {}", time_constant_text(term), drive_text(term)));
    return lines;
}

std::vector<std::string> twin_lines(const Identity::Twin& twin) {
    std::vector<std::string> settings;
    settings.reserve(twin.parameters.size());
    for (const auto& [name, value] : twin.parameters)
        settings.push_back(fmt::format("{}={:.9g}", name, value));
    return {
        fmt::format(
            "{} with {}{}", twin.mechanism, fmt::join(settings, " "),
            twin.weight == 1 ? "" : fmt::format(" and {:.9g} times the weight", twin.weight)),
        fmt::format("{}side by side, the currents differ by {:.1g} of their peak",
                    twin.condition.empty() ? "" : "only if its " + twin.condition + " = 0: then, ",
                    twin.error)};
}

}  // namespace

std::string identity_title(const Identity& identity) {
    return printable(identity.file.string() + (identity.mod.name.empty() ? "" : ": ") +
                     identity.mod.name);
}

std::vector<Finding> findings(const Identity& identity) {
    std::vector<Finding> all;
    const auto add = [&](const char* topic, const std::vector<std::string>& lines) {
        for (const std::string& line : lines)
            all.push_back({&line == lines.data() ? topic : "", printable(line)});
    };
    std::vector<std::string> lines;
    if (!identity.failure.empty()) {
        std::istringstream reason(identity.failure);
        for (std::string line; std::getline(reason, line) && lines.size() < 8;)
            lines.push_back(line);
        add("failed", lines);
        return all;
    }
    add("family", {identity.family + ": " + identity.grounds});
    for (const Identity::Role& role : identity.roles)
        lines.push_back(role_text(role, identity.mod));
    if (!lines.empty()) add("roles", {fmt::format("{}", fmt::join(lines, ", "))});
    if (identity.waveform) {
        add("waveform", waveform_lines(*identity.waveform));
        add("weight", {"1 gives " + identity.weight});
    }
    lines.clear();
    for (const Identity::Departure& departure : identity.departures)
        lines.push_back(departure.text);
    add("remarks", lines);
    if (identity.twin) {
        add("ours", twin_lines(*identity.twin));
    } else if (identity.waveform) {
        add("ours", {"none of our mechanisms reproduces it"});
    }
    return all;
}

std::string identity_text(const Identity& identity) {
    std::string text = identity_title(identity) + '\n';
    for (const Finding& finding : findings(identity))
        text += fmt::format("  {:<9} {}\n", finding.topic, finding.text);
    return text;
}

std::string passed_over_text(std::span<const Identity> identities) {
    std::vector<std::string> names;
    for (const Identity& identity : identities) {
        if (!identity.mod.passed_over.empty())
            names.push_back(printable(identity.file.filename().string()));
    }
    if (names.empty()) return {};
    return fmt::format("passed over {} with no point process that receives spikes: {}",
                       counted(names.size(), "file"), fmt::join(names, ", "));
}

}  // namespace tmgsyn
