#include "harness/identify/bench.hpp"

#include <algorithm>
#include <cmath>

namespace tmgsyn::probing {
namespace {

Observation observe_once(const Bench& bench, const Values& spikes) {
    const double dt = bench.base.dt;
    const auto step_of = [&](double t) { return static_cast<std::size_t>(t / dt); };
    const Measurement train = bench.run(spikes);
    Observation seen{spikes, {}, {}, train.weights};
    if (!(largest(train.current) > 0)) return seen;
    // Only its shape counts, which a few releases show.
    const Values one = bench.with(&Experiment::copies, std::min(bench.base.copies, 400))
                           .with(&Experiment::seed, bench.base.copies > 400 ? 1 : bench.base.seed)
                           .response(static_cast<double>(train.current.size()) * dt);
    const double peak = largest(one);
    if (!(peak > 0)) return seen;

    // A sample each ms, and each one just after a spike.
    std::vector<Values> basis(spikes.size());
    Values target;
    for (std::size_t step = 0, latest = 0, next = 0; step < train.current.size(); ++step) {
        if (next < spikes.size() && step == step_of(spikes[next])) {
            seen.standing.push_back(train.current[step - 1]);
            latest = step_of(spikes[next++]);
        }
        if (step - latest > 8 && step % step_of(1) != 0) continue;
        target.push_back(train.current[step]);
        for (std::size_t k = 0; k < spikes.size(); ++k)
            basis[k].push_back(k < next ? one[step - step_of(spikes[k])] / peak : 0);
    }
    const Combination sum = combine(basis, target);
    seen.amplitudes = sum.coefficients;
    seen.remainder = largest(sum.residual) / largest(target);
    return seen;
}

}  // namespace

double Bench::value(const std::string& parameter) const {
    if (const auto set = base.settings.find(parameter); set != base.settings.end())
        return set->second;
    return std::ranges::find(probe->mod().parameters, parameter, &ModInterface::Parameter::name)
        ->value;
}

Bench Bench::with(const std::string& parameter, double value) const {
    Bench changed = *this;
    changed.base.settings.erase(parameter);  // so that equal experiments look equal
    if (changed.value(parameter) != value) changed.base.settings[parameter] = value;
    return changed;
}

Measurement Bench::run(const Values& spikes, double tail) const {
    Experiment experiment = base;
    experiment.spikes = spikes;
    experiment.stop = spikes.back() + tail;
    Measurement result = probe->run(experiment);
    if (leaks) {
        experiment.spikes.clear();
        result.current = plus(result.current, -1, probe->run(experiment).current);
    }
    return result;
}

Values Bench::response(double length) const {
    Values current = run({designed_train[0]}, length).current;
    if (!current.empty())
        current.erase(current.begin(), current.begin() + std::lround(designed_train[0] / base.dt));
    return current;
}

Observation Bench::observe(const Values& spikes) const {
    if (method == Method::weights)
        return {spikes, {}, {}, with(&Experiment::dt, 0.5).run(spikes, 1).weights};
    if (method == Method::averaged) {
        const Bench coarse = with(&Experiment::dt, 1.0);
        Observation seen = observe_once(coarse, spikes);
        // One more copy shifts the draws of a file that seeds itself.
        const Bench other =
            coarse.with(&Experiment::seed, 2).with(&Experiment::copies, base.copies + 1);
        const Values again = observe_once(other, spikes).amplitudes;
        if (again.empty()) return {};
        const double noise = rms(plus(seen.amplitudes, -1, again));
        seen.amplitudes = plus(seen.amplitudes, 1, again);
        seen.tolerance += 2 * noise / largest(seen.amplitudes);
        return seen;
    }
    Observation seen = observe_once(*this, spikes);
    if (method == Method::extrapolated) {
        // Richardson's weights for dt, dt/2 and dt/4, on amplitudes relative to the first.
        Values limit(seen.amplitudes.size());
        for (const auto& [divisor, share] : {std::pair(1, 1.0), {2, -6.0}, {4, 8.0}}) {
            const Values finer =
                divisor == 1
                    ? seen.amplitudes
                    : observe_once(with(&Experiment::dt, base.dt / divisor), spikes).amplitudes;
            if (finer.empty()) return {};
            limit = plus(limit, share / finer[0], finer);
        }
        seen.amplitudes = limit;
        seen.tolerance = 2e-5;
    }
    return seen;
}

Values trial_values(double value) {
    if (std::abs(value) < 1e-6 || std::abs(value) > 1e6) return {0.37, 37};
    return {0.37 * value, value > 0.25 ? std::max(37.0, 4.3 * value) : 4.3 * value};
}

Values bold_values(double value) {
    if (value > 1) return {value > 60 ? 9.3 : 430};
    return {value > 0.45 ? 0.15 : 0.8, 90};
}

}  // namespace tmgsyn::probing
