#include "report/fit/findings.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "system/messages.hpp"

namespace tmgsyn::fit_findings {
namespace {

// Three digits, and no exponent for an ordinary number.
std::string figure(double value) {
    return std::abs(value) >= 999.5 && std::abs(value) < 1e6 ? fmt::format("{:.0f}", value)
                                                             : fmt::format("{:.3g}", value);
}

std::string interval(const Estimate& estimate) {
    const auto& [low, high] = std::pair(estimate.low, estimate.high);
    if (estimate.held) return "held";
    if (low && high) return figure(*low) + " to " + figure(*high);
    if (low) return "above " + figure(*low);
    return high ? "below " + figure(*high) : "any";
}

// What it means that a side is open.
std::string open_side(const Estimate& estimate) {
    const std::string_view name = estimate.name;
    if (!estimate.low && !estimate.high)
        return fmt::format("{} is not determined by these data; do not rely on its value", name);
    const bool below = !estimate.low;
    if (name == "U") {
        return fmt::format("U {}: {}", interval(estimate),
                           below ? "the data give only its product with the scale"
                                 : "the first stimulus may release everything");
    }
    const char* seen = name == "tau_rec" ? (below ? "depression" : "recovery")
                                         : (below ? "facilitation" : "decay of facilitation");
    return fmt::format("{} {} ms: no {} seen", name, interval(estimate), seen);
}

}  // namespace

std::string summary(const Fit& fit) {
    std::size_t sweeps = 0;
    double responses = 0;
    for (const ProtocolFit& protocol : fit.protocols) {
        sweeps += protocol.sweeps;
        for (const MeanResponse& mean : protocol.means) responses += mean.count;
    }
    return fmt::format("{}, {:.0f} responses; sum of squares {:.9g}", counted(sweeps, "sweep"),
                       responses, fit.best.sum_of_squares);
}

std::optional<Estimate> weight_of(const Fit& fit, const FitSettings& settings) {
    if (!settings.conductance) return std::nullopt;
    const Estimate& scale = fit.estimates.back();
    const double factor = std::copysign(*settings.conductance, scale.value);
    Estimate weight{.name = "weight", .value = factor * scale.value, .held = scale.held};
    if (scale.low) weight.low = factor * *scale.low;
    if (scale.high) weight.high = factor * *scale.high;
    if (factor < 0) std::swap(weight.low, weight.high);
    return weight;
}

Rows parameter_rows(const Fit& fit, const FitSettings& settings) {
    Rows rows{{"parameter", "value", "95 % interval", "unit"}};
    const auto add = [&](const Estimate& estimate, const std::string& unit) {
        rows.push_back(
            {std::string(estimate.name), figure(estimate.value), interval(estimate), unit});
    };
    const auto& [U, tau_rec, tau_facil, scale] = fit.estimates;
    add(U, "");
    add(tau_rec, "ms");
    add(tau_facil, "ms");
    add({.name = "tau_1", .value = fit.best.parameters.tau_1, .held = true}, "ms");
    add(scale, settings.unit);
    if (const auto weight = weight_of(fit, settings)) add(*weight, "µS");
    return rows;
}

Rows protocol_rows(const Fit& fit) {
    const auto known = [](const std::optional<double>& value) {
        return value ? figure(*value) : "-";
    };
    Rows rows{{"protocol", "sweeps", "rms error", "held out", "noise"}};
    for (const ProtocolFit& p : fit.protocols) {
        rows.push_back({p.name.empty() ? "-" : p.name, std::to_string(p.sweeps), figure(p.error),
                        known(p.held_out_error), known(p.noise)});
    }
    return rows;
}

std::vector<std::string> remarks(const Fit& fit) {
    std::vector<std::string> lines;
    if (!fit.misfit) {
        lines.emplace_back(
            "whether the model misses the data cannot be told without repeated trains that "
            "scatter");
    } else if (fit.misfit->significant()) {
        lines.push_back(fmt::format(
            "the model misses the data: its error on the means is {:.1f} times their noise (p = "
            "{:.1g}); the intervals are those of its best approximation",
            fit.misfit->ratio, std::max(fit.misfit->p, 1e-300)));
    } else if (fit.misfit->p < 0.05) {
        lines.push_back(fmt::format(
            "the model may miss the data: its error on the means is {:.1f} times their noise (p = "
            "{:.2f})",
            fit.misfit->ratio, fit.misfit->p));
    }
    if (!fit.by_sweeps) {
        lines.emplace_back(
            "too few single sweeps to judge the noise by: the intervals take the responses as "
            "independent, and are too narrow if those of a sweep vary together");
    }
    for (const Estimate& estimate : fit.estimates) {
        if (estimate.name != "scale" && !(estimate.low && estimate.high))
            lines.push_back(open_side(estimate));
    }
    for (const Estimate& estimate : fit.estimates) {
        for (const std::string_view other : estimate.trades_with) {
            if (other < estimate.name) continue;  // each pair once
            lines.push_back(
                fmt::format("{} and {} trade off: a change in one is made up for by the other",
                            estimate.name, other));
        }
    }
    for (const Estimate& estimate : fit.estimates) {
        if (!estimate.next) continue;
        lines.push_back(fmt::format(
            "to narrow {}, record {} stimuli at {:g} Hz and one {:g} ms later", estimate.name,
            estimate.next->stimuli, estimate.next->rate, estimate.next->pause));
    }
    return lines;
}

std::array<Paste, 3> lines_to_paste(const Fit& fit, const FitSettings& settings) {
    const Parameters& p = fit.best.parameters;
    const auto assignments = [&](const char* prefix, const char* separator) {
        std::vector<std::string> each;
        const auto add = [&](const char* name, std::optional<double> value) {
            if (value) each.push_back(fmt::format("{}{} = {:.6g}", prefix, name, *value));
        };
        add("U", p.U);
        add("tau_rec", p.tau_rec);
        add("tau_facil", p.tau_facil);
        add("tau_1", p.tau_1);
        add("tau_rise", settings.tau_rise);
        add("tau_decay", settings.tau_decay);
        add("e", settings.e);
        return fmt::to_string(fmt::join(each, separator));
    };
    const auto reminder = [&](const char* mark) {
        return settings.e ? "" : fmt::format("  {} set e too: its default is {:g} mV", mark, p.e);
    };
    const char* mechanism =
        settings.tau_rise || settings.tau_decay ? "tmgsyn_net" : "tmgsyn_stable";

    std::string hoc =
        fmt::format("objref synapse, connection\nsoma synapse = new {}(0.5){}\n{{ {} }}\n",
                    mechanism, reminder("//"), assignments("synapse.", "  "));
    std::string python = fmt::format("synapse = h.{}(soma(0.5)){}\n{}\n", mechanism, reminder("#"),
                                     assignments("synapse.", "\n"));
    std::string scenario = fmt::format("[[synapse]]{}\n{}\n", reminder("#"), assignments("", "\n"));
    if (const auto weight = weight_of(fit, settings)) {
        const std::string call =
            fmt::format("NetCon(source, synapse, 0, 0, {:.6g})", weight->value);
        hoc += "connection = new " + call + '\n';
        python += "connection = h." + call + '\n';
        scenario += fmt::format("[[synapse.stream]]\nweight = {:.6g}\n", weight->value);
    }
    return {{{"hoc", hoc}, {"python", python}, {"scenario", scenario}}};
}

}  // namespace tmgsyn::fit_findings
