#include <cmath>

#include <nlohmann/json.hpp>

#include "report/formats.hpp"
#include "report/wording.hpp"

namespace tmgsyn {
namespace {

using Json = nlohmann::ordered_json;

// JSON has no NaN or infinity.
Json json_number(double value) {
    if (std::isfinite(value)) return value;
    return std::isnan(value) ? "nan" : value > 0 ? "inf" : "-inf";
}

Json or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

Json difference(const Comparison& comparison, const std::optional<Arrival>& spike) {
    const SignalResult* signal = comparison.first_to_differ();
    if (signal == nullptr) return {};
    const Difference& at = *signal->first;
    return {{"signal", signal->name},
            {"sample", signal->per_stream() ? Json() : Json(at.index)},
            {"t", json_number(at.t)},
            {"reference", json_number(at.reference)},
            {"candidate", json_number(at.candidate)},
            {"spike",
             spike ? Json{{"t", spike->t}, {"synapse", spike->synapse}, {"stream", spike->stream}}
                   : Json()}};
}

Json scenario(const Outcome& outcome) {
    const Comparison& comparison = outcome.comparison;
    Json results = Json::object();
    for (const SignalResult& signal : comparison.signals) {
        results[std::string(signal.name)] = {
            {"passed", !signal.first},
            {"unit", signal.unit},
            {"peak", signal.peak},
            {"error", json_number(signal.error)},
            {"relative_error", json_number(signal.relative_error())},
            {"allowed", json_number(signal.allowed)}};
    }
    Json shrunk;
    if (outcome.shrunk) {
        shrunk = {
            {"spikes", outcome.shrunk->scenario.spike_count()},
            {"tstop", outcome.shrunk->scenario.run.tstop},
            {"file", or_null(outcome.shrunk->file)},
            {"command", or_null(outcome.shrunk->command)},
            {"first_difference", difference(outcome.shrunk->comparison, outcome.shrunk->spike)}};
    }
    Json convergence;
    if (outcome.convergence) {
        const auto& [runs, order, precision, doubt] = *outcome.convergence;
        convergence = {{"order", order ? json_number(*order) : Json()},
                       {"precision", or_null(precision)},
                       {"doubt", or_null(outcome.comparison.passed() ? "" : doubt)}};
        for (const auto& [dt, error] : runs)
            convergence["runs"].push_back({{"dt", dt}, {"error", json_number(error)}});
    }
    const std::optional<double> passing = comparison.passing_rtol();
    return {
        {"name", outcome.name},
        {"passed", comparison.passed()},
        {"note", or_null(outcome.note)},
        {"samples", comparison.samples},
        {"tolerance", {{"rtol", comparison.tolerance.rtol}, {"atol", comparison.tolerance.atol}}},
        {"passing_rtol", passing ? Json(*passing) : Json()},
        {"signals", results},
        {"mismatch", or_null(comparison.mismatch)},
        {"first_difference", difference(comparison, outcome.spike)},
        {"causes", outcome.causes},
        {"convergence", convergence},
        {"shrunk", shrunk}};
}

}  // namespace

std::string json_report(const Report& report) {
    Json mechanism;
    if (report.mechanism) {
        mechanism = {{"neuron", report.mechanism->neuron},
                     {"name", report.mechanism->name},
                     {"sha256", report.mechanism->sha256},
                     {"stable_sha256", report.mechanism->stable_sha256},
                     {"changed_defaults", Json::object()}};
        for (const auto& [name, expected, found] : report.changed_defaults()) {
            mechanism["changed_defaults"][std::string(name)] = {{"expected", expected},
                                                                {"found", found}};
        }
    }
    Json document{{"format", 1},
                  {"passed", report.passed()},
                  {"answer", or_null(answer(report))},
                  {"in_common", or_null(report.in_common)},
                  {"reference", report.reference},
                  {"candidate", report.candidate},
                  {"mechanism", mechanism},
                  {"seed", report.seed ? Json(*report.seed) : Json()},
                  {"notes", report.notes},
                  {"error", or_null(report.stopped)},
                  {"scenarios", Json::array()}};
    for (const Outcome& outcome : report.outcomes)
        document["scenarios"].push_back(scenario(outcome));
    return document.dump(1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace tmgsyn
