#include "harness/identify/waveform.hpp"

#include <algorithm>
#include <cmath>

namespace tmgsyn::probing {
namespace {

constexpr double long_look = 400;  // ms
constexpr double short_look = 20;

// A response as multiples of exponentials, judged at ever wider intervals from its onset.
struct Decomposition {
    std::size_t onset;
    double dt;

    [[nodiscard]] Combination of(const Values& current, const Values& log_taus) const {
        std::vector<Values> basis(log_taus.size());
        Values target;
        for (std::size_t step = 0; onset + step < current.size(); step += 1 + step / 8) {
            target.push_back(current[onset + step]);
            for (std::size_t k = 0; k < log_taus.size(); ++k)
                basis[k].push_back(
                    std::exp(-static_cast<double>(step) * dt / std::exp(log_taus[k])));
        }
        return combine(basis, target);
    }

    [[nodiscard]] bool explains(const Values& current, const Values& log_taus) const {
        return largest(of(current, log_taus).residual) < exact / 10 * largest(current);
    }

    // Adds a term at a time. Empty if six do not suffice, or if they only imitate t exp(-t/tau).
    [[nodiscard]] Values search(const Values& current) const {
        const auto residual = [&](const Values& at) { return of(current, at).residual; };
        Values best;
        while (best.size() < 6 && !explains(current, best)) {
            const Values fewer = best;
            for (const double log_tau : {1.1, -1.6, 3.7, -0.3, 2.4, 5.5}) {
                Values tried = fewer;
                tried.push_back(log_tau);
                tried = minimise(residual, tried);
                if (best == fewer || rms(residual(tried)) < rms(residual(best))) best = tried;
                if (explains(current, best)) break;
            }
        }
        for (std::size_t k = best.size(); k-- > 0;) {
            Values fewer = best;
            fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(k));
            if (fewer = minimise(residual, fewer); explains(current, fewer)) best = fewer;
        }
        std::ranges::sort(best);
        const bool distinct = largest(of(current, best).coefficients) < 200 * largest(current);
        return explains(current, best) && distinct ? best : Values{};
    }
};

// The parameter at whose value the current vanishes, wherever that is set.
std::string reversal_parameter(const Bench& bench, double look) {
    for (const auto& [name, value, global] : bench.probe->mod().parameters) {
        const Bench moved = bench.with(name, value + 7);
        const double there = largest(moved.with(&Experiment::v, value + 7).response(look));
        if (there < 1e-12 && there < exact * largest(moved.response(look))) return name;
    }
    return {};
}

// `sizes` are the term's at low_v, at the bench's v and at high_v.
void find_drive(Waveform::Term& term, const std::array<double, 3>& sizes, double v, double e) {
    const auto [low, middle, high] = sizes;
    const double slope = (high - low) / (Waveform::high_v - Waveform::low_v);
    const double scale = std::max(std::abs(low), std::abs(high));
    if (!(std::abs(low + slope * (v - Waveform::low_v) - middle) < 1e-6 * scale)) {
        term.drive = Waveform::Drive::voltage_dependent;
        term.e = e;
        term.relief = high / (Waveform::high_v - e) / (low / (Waveform::low_v - e));
    } else if (std::abs(high - low) < 1e-6 * scale) {
        term.drive = Waveform::Drive::current;
    } else {
        term.e = std::round((v - middle / slope) * 1e6) / 1e6 + 0.0;  // never -0
    }
}

}  // namespace

bool Waveform::simple() const {
    return delay == 0 && rises.size() < 2 && decays.size() == 1 && decays[0].tau > 0 &&
           decays[0].drive == Drive::conductance;
}

bool ohmic(const Bench& bench) {
    const auto at = [&](double v) { return bench.with(&Experiment::v, v).response(short_look); };
    return gap(plus(at(-83), 1, at(37)), at(-23), 2) < exact;
}

std::optional<Waveform> find_waveform(const Bench& bench) {
    Waveform shape;
    const Values& current = shape.current = bench.response(long_look);
    const double dt = shape.dt = bench.base.dt;
    const double peak = largest(current);
    if (!(peak > 0)) return std::nullopt;
    const auto first = [&](std::size_t step, const auto& wanted) {
        while (step < current.size() && !wanted(std::abs(current[step]) / peak)) ++step;
        return step;
    };
    std::size_t onset = first(0, [](double share) { return share > 1e-14; });
    if (onset == 1) onset = 0;  // a rise starts from 0
    const std::size_t top = first(0, [](double share) { return share == 1; });
    const std::size_t fallen = first(top, [](double share) { return share < std::exp(-1); });
    shape.delay = static_cast<double>(onset) * dt;
    shape.peak_time = static_cast<double>(top) * dt;
    if (fallen < current.size()) shape.fall_time = static_cast<double>(fallen - top) * dt;

    shape.e_parameter = reversal_parameter(bench, std::ceil(shape.delay) + short_look);
    const double e = shape.e_parameter.empty() ? NAN : bench.value(shape.e_parameter);
    const Values low = bench.with(&Experiment::v, Waveform::low_v).response(long_look);
    const Values high = bench.with(&Experiment::v, Waveform::high_v).response(long_look);
    const Decomposition parts{onset, dt};
    const Values log_taus = parts.search(current);
    for (std::size_t k = 0; k < log_taus.size(); ++k) {
        Waveform::Term term;
        term.tau = std::exp(log_taus[k]);
        const auto size = [&](const Values& at) { return parts.of(at, log_taus).coefficients[k]; };
        find_drive(term, {size(low), size(current), size(high)}, bench.base.v, e);
        for (const auto& parameter : bench.probe->mod().parameters) {
            const double value = bench.value(parameter.name);
            if (std::abs(value / term.tau - 1) > 1e-4) continue;
            Values moved = log_taus;
            moved[k] = std::log(0.93 * value);
            const Values then = bench.with(parameter.name, 0.93 * value).response(long_look);
            if (parts.explains(then, log_taus) ||
                !(largest(parts.of(then, moved).residual) < 1e-5 * largest(then)))
                continue;
            term.parameter = parameter.name;
            term.tau = value;
        }
        (size(current) * current[top] > 0 ? shape.decays : shape.rises).push_back(term);
    }
    if (shape.decays.empty()) {
        const auto size = [&](const Values& at) { return at.empty() ? NAN : at[top]; };
        find_drive(shape.decays.emplace_back(), {size(low), size(current), size(high)},
                   bench.base.v, e);
    }
    return shape;
}

}  // namespace tmgsyn::probing
