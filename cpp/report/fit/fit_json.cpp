#include <nlohmann/json.hpp>

#include "report/fit/findings.hpp"

namespace tmgsyn {
namespace fit_findings {
namespace {

using Json = nlohmann::ordered_json;  // it writes NaN as null

template <class Value>
Json nullable(const std::optional<Value>& value) {
    return value ? Json(*value) : Json();
}

Json estimate_json(const Estimate& estimate) {
    Json next;
    if (const auto& train = estimate.next)
        next = {{"stimuli", train->stimuli}, {"rate", train->rate}, {"pause", train->pause}};
    return {{"value", estimate.value},
            {"low", nullable(estimate.low)},
            {"high", nullable(estimate.high)},
            {"held", estimate.held},
            {"trades_with", estimate.trades_with},
            {"next", next}};
}

Json protocol_json(const ProtocolFit& protocol) {
    Json means = Json::array();
    for (const MeanResponse& m : protocol.means) {
        means.push_back({{"t", m.t},
                         {"count", static_cast<std::size_t>(m.count)},
                         {"mean", m.mean},
                         {"standard_error", m.standard_error},
                         {"fitted", m.fitted}});
    }
    return {{"name", protocol.name},
            {"sweeps", protocol.sweeps},
            {"error", protocol.error},
            {"held_out_error", nullable(protocol.held_out_error)},
            {"noise", nullable(protocol.noise)},
            {"means", means}};
}

Json cell_json(const CellFit& result, const FitSettings& settings) {
    const Fit& fit = result.fit;
    const std::optional<Estimate> weight = weight_of(fit, settings);
    Json cell{{"cell", nullable(result.cell)},
              {"sum_of_squares", fit.best.sum_of_squares},
              {"parameters", Json::object()},
              {"tau_1", fit.best.parameters.tau_1},
              {"unit", settings.unit.empty() ? Json() : Json(settings.unit)},
              {"weight", weight ? estimate_json(*weight) : Json()},
              {"independent", fit.by_sweeps ? "sweeps" : "responses"},
              {"misfit", nullptr},
              {"notes", remarks(fit)},
              {"paste", Json::object()},
              {"protocols", Json::array()}};
    for (const Estimate& estimate : fit.estimates)
        cell["parameters"][std::string(estimate.name)] = estimate_json(estimate);
    if (const auto& misfit = fit.misfit) {
        cell["misfit"] = {
            {"ratio", misfit->ratio}, {"p", misfit->p}, {"significant", misfit->significant()}};
    }
    for (const auto& [language, lines] : lines_to_paste(fit, settings))
        cell["paste"][language] = lines;
    for (const ProtocolFit& protocol : fit.protocols)
        cell["protocols"].push_back(protocol_json(protocol));
    return cell;
}

}  // namespace
}  // namespace fit_findings

std::string fit_json(const FitReport& report) {
    using Document = fit_findings::Json;
    Document document{{"format", 1}, {"fits", Document::array()}, {"refused", Document::array()}};
    for (const CellFit& result : report.fits)
        document["fits"].push_back(fit_findings::cell_json(result, report.settings));
    for (const auto& [cell, reason] : report.refused)
        document["refused"].push_back({{"cell", cell}, {"reason", reason}});
    return document.dump(1, ' ', false, Document::error_handler_t::replace) + '\n';
}

}  // namespace tmgsyn
