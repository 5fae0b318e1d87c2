// docs/verify.md has the method, and the reasons for these numbers.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "engines/port_engine.hpp"
#include "harness/diagnosis/trace_diagnosis.hpp"
#include "harness/experiments.hpp"
#include "harness/resample.hpp"

namespace tmgsyn {
namespace {

// Powers of two, so that the spikes lie on every grid without rounding.
constexpr std::array port_steps{1.0 / 8, 1.0 / 16, 1.0 / 32, 1.0 / 64};  // ms
constexpr double single_precision_rtol = 1e-4;
// ms. The port gets its spikes this much early, or the rounding of its clock would decide their
// step.
constexpr double head_start = 1e-9;
constexpr double amplification = 7;  // of an error in the runs, by extrapolating them

// All that a run gives, as columns: the releases are the last.
using Results = std::array<std::vector<double>, signals.size() + 1>;

Results results_of(const Traces& traces) {
    return {traces.g, traces.i, traces.v,
            traces.releases_only ? amounts_of(traces.events) : std::vector<double>{}};
}

// The cubic in dt through the four runs, at dt = 0 (Richardson). Equal values stay as they are.
Traces extrapolated(const std::vector<Traces>& runs) {
    std::vector<Results> table;
    table.reserve(runs.size());
    for (const Traces& run : runs) table.push_back(results_of(run));
    for (std::size_t order = 1; order < table.size(); ++order) {
        const double share = 1 / (std::exp2(static_cast<double>(order)) - 1);
        for (std::size_t fine = table.size() - 1; fine >= order; --fine) {
            for (std::size_t n = 0; n < table[fine].size(); ++n) {
                std::vector<double>& values = table[fine][n];
                for (std::size_t k = 0; k < values.size(); ++k)
                    values[k] += (values[k] - table[fine - 1][n][k]) * share;
            }
        }
    }
    Traces limit = runs.back();
    for (std::size_t n = 0; n < signals.size(); ++n) limit.*signals[n].values = table.back()[n];
    for (std::size_t k = 0; k < limit.events.size(); ++k)
        limit.events[k].release = {.x = table.back().back()[k], .u = 1};
    return limit;
}

double largest_error(const Traces& one, const Traces& other) {
    double largest = 0;
    for (const SignalResult& signal : compare(one, other, {}).signals)
        largest = std::max(largest, signal.relative_error());
    return largest;
}

// The port's run at the samples, or in the order of the spikes, of the exact solution.
// What stands in the way of that goes into the pairing.
Traces aligned(Traces run, Pairing& pairing) {
    const Traces& exact = pairing.reference;
    if (run.releases_only) {
        pairing.obstacle = compare(exact, run, {}).mismatch;
        if (auto matched = in_order_of(exact.events, run.events)) run.events = std::move(*matched);
        return run;
    }
    pairing.obstacle = interpolation_obstacle(exact, run);
    const auto finite = [](double value) { return std::isfinite(value); };
    if (run.t.size() < 2 || !std::ranges::all_of(run.t, finite)) return run;
    if (overlap(exact, run, {}).t.size() + 1 < exact.t.size() || run.t.back() < exact.t.back()) {
        pairing.obstacle =
            fmt::format("the port covers only {} to {} ms", run.t.front(), run.t.back());
        return run;
    }
    Traces sampled = interpolated(exact, run);
    // A NaN that the samples show is a difference like any other, and can be diagnosed.
    if (std::isinf(largest_error(exact, sampled))) pairing.obstacle.clear();
    return sampled;
}

// What may keep a right port from the exact solution, where it accounts for the error left.
std::string doubt_about(const std::vector<Traces>& runs, double remaining) {
    const double first = largest_error(runs[0], runs[1]);
    const double second = largest_error(runs[1], runs[2]);
    const double third = largest_error(runs[2], runs[3]);
    if (first + second + third == 0) {
        return runs[0].releases_only
                   ? ""
                   : "the port's result is the same at every step, so it may ignore run.dt";
    }
    const bool regular = std::abs(std::log2(first / second) - std::log2(second / third)) < 0.3;
    if (regular || !(remaining <= amplification * std::max({first, second, third}))) return {};
    return "the port's runs do not converge at a steady order, so they cannot be taken to dt = 0";
}

}  // namespace

Pairing convergence_pairing(const Scenario& scenario, Engine& port, bool rtol_chosen) {
    Pairing pairing{PortEngine().run(scenario), {}, scenario.tolerance};
    Convergence convergence;
    Scenario stepped = scenario;
    stepped.run.method = Method::fixed;
    stepped.run.tstop += scenario.run.stepping.dt;  // many simulators leave the last sample out
    for (SynapseInput& synapse : stepped.synapses) {
        for (Train& train : synapse.streams) {
            for (double& t : train.arrivals) t -= head_start;
        }
    }
    double printing = 0;
    std::vector<Traces> runs;
    for (const double dt : port_steps) {
        stepped.run.stepping.dt = dt;
        Traces run = port.run(stepped);
        for (const std::vector<double>& values : results_of(run)) {
            if (convergence.precision.empty()) convergence.precision = limited_precision(values);
            printing = std::max(printing, printing_error(values));
        }
        runs.push_back(aligned(std::move(run), pairing));
        const auto same_size = [](const auto& a, const auto& b) { return a.size() == b.size(); };
        if (pairing.obstacle.empty() &&
            !std::ranges::equal(results_of(runs[0]), results_of(runs.back()), same_size))
            pairing.obstacle = "the port gives other columns than before";
        if (!pairing.obstacle.empty()) {
            pairing.obstacle = fmt::format("at dt = {} ms, {}", dt, pairing.obstacle);
            pairing.candidate = std::move(runs.back());
            return pairing;
        }
        convergence.runs.push_back({dt, largest_error(pairing.reference, runs.back())});
    }
    pairing.candidate = extrapolated(runs);

    // The order needs no exact solution, so a port with other equations has one too.
    const double coarser = largest_error(runs[1], runs[2]);
    const double finer = largest_error(runs[2], runs[3]);
    const double rounding = convergence.precision.empty() ? 1e-12 : 1e-5;
    if (std::isfinite(coarser) && finer > rounding) convergence.order = std::log2(coarser / finer);
    if (!convergence.precision.empty() && !rtol_chosen)
        pairing.tolerance.rtol = single_precision_rtol;
    const double remaining = largest_error(pairing.reference, pairing.candidate);
    pairing.as_given = printing == 0 || remaining > amplification * printing;
    convergence.doubt = pairing.as_given ? doubt_about(runs, remaining)
                                         : "the port prints too few digits; give it 17";
    pairing.note = port.note(stepped);
    pairing.convergence = std::move(convergence);
    return pairing;
}

}  // namespace tmgsyn
