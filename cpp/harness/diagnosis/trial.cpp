#include "harness/diagnosis/trial.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "harness/diagnosis/trace_diagnosis.hpp"

namespace tmgsyn {
namespace {

// Of those that are finite.
double largest_difference(const std::vector<double>& a, const std::vector<double>& b) {
    double largest = 0;
    for (std::size_t k = 0; k < std::min(a.size(), b.size()); ++k) {
        if (const double error = distance(a[k], b[k]); std::isfinite(error))
            largest = std::max(largest, error);
    }
    return largest;
}

bool alike(double a, double b, double allowed) {
    return std::abs(a - b) <= allowed || (!std::isfinite(a) && !std::isfinite(b));
}

}  // namespace

Traces faulty_traces(const Scenario& scenario, const Hypothesis& port, const Traces& like) {
    Traces traces;
    traces.releases_only = like.releases_only;
    if (like.releases_only) {
        traces.events = faulty_events(scenario, port);
        for (auto& [at, release] : traces.events) {
            if (port.parameter == nullptr) release.x *= port.factor;
            if (port.fault == Fault::weighted_release)
                release.x *= scenario.synapses[at.synapse].streams[at.stream].weight;
        }
        return traces;
    }
    run_faulty(scenario, port, [&](const Sample& sample) {
        traces.add(sample);
        return true;
    });
    for (const Signal& signal : signals) {
        if ((like.*signal.values).empty()) (traces.*signal.values).clear();
    }
    return traces;
}

Trial::Trial(const Scenario& scenario, const Tolerance& tolerance, const Traces& right,
             Traces suspect)
    : scenario_(&scenario), suspect_(std::move(suspect)) {
    // A gross fault magnifies rounding, so it is enough to explain all but a millionth of it.
    for (std::size_t n = 0; n < trace_columns.size(); ++n) {
        const auto values = trace_columns[n].values;
        peaks_[n] = peak_of(suspect_.*values);
        allowed_[n] = std::max(allowed_error(trace_columns[n], suspect_, tolerance),
                               1e-6 * largest_difference(right.*values, suspect_.*values));
    }
    if (!suspect_.releases_only) return;
    allowed_release_ = tolerance.atol + tolerance.rtol * peak_of(amounts_of(suspect_.events));
    if (auto matched = in_order_of(right.events, suspect_.events)) {
        suspect_.events = std::move(*matched);
        allowed_release_ =
            std::max(allowed_release_,
                     1e-6 * largest_difference(amounts_of(right.events), values_of(suspect_)));
    }
}

bool Trial::reproduces(const Hypothesis& port, double slack) const {
    if (suspect_.releases_only) {
        const auto model =
            in_order_of(suspect_.events, faulty_traces(*scenario_, port, suspect_).events);
        const std::vector<double> given = values_of(suspect_);
        const double allowed = allowed_release_ + slack * peak_of(given);
        return model && std::ranges::equal(amounts_of(*model), given, [&](double a, double b) {
                   return alike(a, b, allowed);
               });
    }
    std::size_t k = 0;
    return run_faulty(*scenario_, port, [&](const Sample& sample) {
        const std::array<double, 4> model{sample.t, sample.g, sample.i, sample.v};
        for (std::size_t n = 0; n < model.size(); ++n) {
            const std::vector<double>& values = suspect_.*trace_columns[n].values;
            if (!values.empty() && !alike(values[k], model[n], allowed_[n] + slack * peaks_[n]))
                return false;
        }
        ++k;
        return true;
    });
}

// The releases, or the first of g, i and v that the suspect gives.
std::vector<double> Trial::values_of(const Traces& traces) const {
    for (const Signal& signal : signals) {
        if (!(suspect_.*signal.values).empty()) return traces.*signal.values;
    }
    return amounts_of(traces.events);
}

// Gauss-Newton on the factor's logarithm.
double Trial::best_factor(double Parameters::*parameter) const {
    constexpr double nudge = 1e-6;
    const std::vector<double> given = values_of(suspect_);
    const auto model = [&](double factor) {
        std::vector<double> values =
            values_of(faulty_traces(*scenario_, {Fault::none, factor, parameter}, suspect_));
        values.resize(given.size());
        return values;
    };
    if (given.empty()) return 1;
    if (parameter == nullptr && (suspect_.releases_only || !suspect_.g.empty()))
        return factor_at_peak(model(1), given);
    double factor = 1;
    for (int round = 0; round < 12; ++round) {
        const std::vector<double> here = model(factor);
        const std::vector<double> there = model(factor * (1 + nudge));
        double along = 0, length = 0;
        for (std::size_t k = 0; k < given.size(); ++k) {
            const double slope = (there[k] - here[k]) / nudge;
            along += slope * (given[k] - here[k]);
            length += slope * slope;
        }
        const double step = along / length;
        if (!std::isfinite(step) || std::abs(step) < 1e-14) break;
        factor *= std::exp(std::clamp(step, -1.0, 1.0));
    }
    return factor;
}

bool Trial::within_rounding() const {
    if (suspect_.releases_only || scenario_->run.method != Method::fixed) return false;
    const Traces right = faulty_traces(*scenario_, {}, suspect_);
    std::array<double, trace_columns.size()> reach{};
    for (const double bits : {-8, -2, 2, 8}) {
        const Traces moved =
            faulty_traces(*scenario_, {Fault::none, 1 + bits * DBL_EPSILON}, suspect_);
        for (std::size_t n = 0; n < reach.size(); ++n) {
            const auto values = trace_columns[n].values;
            reach[n] = std::max(reach[n], 10 * largest_difference(right.*values, moved.*values));
        }
    }
    for (std::size_t n = 0; n < reach.size(); ++n) {
        const std::vector<double>& given = suspect_.*trace_columns[n].values;
        const auto close = [&](double a, double b) {
            return distance(a, b) <= allowed_[n] + reach[n];
        };
        if (!given.empty() && !std::ranges::equal(given, right.*trace_columns[n].values, close))
            return false;
    }
    return true;
}

}  // namespace tmgsyn
