#include "harness/identify/roles.hpp"

#include <algorithm>
#include <cmath>

namespace tmgsyn::probing {
namespace {

constexpr PoolValues lively_values{0.35, 137.3, 58.1, 0, 6.7};
constexpr PoolValues unseen_values{0.62, 411.7, 173.9, 0.27, 1.9};

class RoleSearch {
public:
    RoleSearch(const Bench& start, Evidence evidence)
        : pool_{evidence.source, {}, {}, start}, before_(std::move(evidence)) {}

    // One role may hide another, as U = 1 hides tau_facil, so it goes on while it finds any.
    std::optional<Pool> run() {
        while (vary_each() || find_scaled()) {
        }
        const std::optional<PoolValues> values = before_.fit(held(pool_.lively));
        if (!values) return std::nullopt;
        for (const Slot slot : slots) {
            if (!pool_.has(slot)) pool_.links[slot].factor = (*values)[slot];
        }
        for (const Trial& trial : unexplained_) {
            if (std::ranges::count(pool_.others, trial.parameter) == 0)
                pool_.others.push_back(trial.parameter);
        }
        return pool_;
    }

private:
    struct Trial {
        std::string parameter;
        double value;
        Evidence evidence;
    };

    [[nodiscard]] Evidence evidence(const Bench& bench) const {
        return {bench.observe(), pool_.source};
    }

    [[nodiscard]] HeldValues held(const Bench& bench) const {
        HeldValues result;
        for (const Slot slot : slots) {
            if (pool_.has(slot)) result[slot] = pool_.values(bench)[slot];
        }
        return result;
    }

    // Costs a fraction of an average or a limit. The same random numbers leave no noise.
    [[nodiscard]] Evidence glimpse(Bench bench) const {
        if (bench.method == Bench::Method::averaged) {
            bench.base.copies = 40;
            bench.base.dt = 1;
        }
        bench.method = Bench::Method::single;
        return evidence(bench);
    }

    bool vary_each() {
        unexplained_.clear();
        bool found = false;
        const bool noisy = pool_.lively.method == Bench::Method::averaged;
        const bool costly = noisy || pool_.lively.method == Bench::Method::extrapolated;
        for (const auto& parameter : pool_.lively.probe->mod().parameters) {
            const std::string& name = parameter.name;
            if (std::ranges::count(pool_.links, name, &Link::parameter) > 0) continue;
            const double old = pool_.lively.value(name);
            for (const double value : noisy ? bold_values(old) : trial_values(old)) {
                const Bench bench = pool_.lively.with(name, value);
                if (costly && glimpse(bench).resembles(glimpse(pool_.lively))) continue;
                const Trial trial{name, value, evidence(bench)};
                if (trial.evidence.values.empty() || trial.evidence.resembles(before_)) continue;
                if (find_plain(trial)) {
                    found = true;
                    break;
                }
                unexplained_.push_back(trial);
            }
        }
        return found;
    }

    // How far the evidence is from a change in this role alone, from the parameter's old value to
    // its new one.
    [[nodiscard]] double miss(const Trial& trial, Slot slot) const {
        HeldValues values = held(pool_.lively);
        values[slot] = trial.value;
        std::optional<PoolValues> after = trial.evidence.fit(values);
        if (!after) return HUGE_VAL;
        values[slot] = pool_.lively.value(trial.parameter);
        std::optional<PoolValues> before = before_.fit(values);
        if (!before) return HUGE_VAL;
        // One of the two may hide other roles, so it is enough that one predicts the other.
        std::swap((*before)[slot], (*after)[slot]);
        return std::min(trial.evidence.error(*before), before_.error(*after));
    }

    bool find_plain(const Trial& trial) {
        std::optional<Slot> best;
        double limit = 1.5 * std::max(before_.tolerance, trial.evidence.tolerance);
        for (const Slot slot : slots) {
            const double error = pool_.has(slot) ? HUGE_VAL : miss(trial, slot);
            if (error > limit) continue;
            best = slot;
            if (error < exact) break;
            limit = 0.8 * error;  // in noise, a later role has to be clearly better
        }
        if (best) adopt(*best, {trial.parameter});
        return best.has_value();
    }

    bool find_scaled() {
        const std::optional<PoolValues> values = before_.fit(held(pool_.lively));
        if (!values || pool_.lively.method == Bench::Method::averaged) return false;
        for (const double power : {1, -1}) {
            for (const Trial& trial : unexplained_) {
                for (const Slot slot : slots) {
                    const double old = pool_.lively.value(trial.parameter);
                    const Link link{trial.parameter, (*values)[slot] / std::pow(old, power), power};
                    PoolValues moved = *values;
                    moved[slot] = link.factor * std::pow(trial.value, power);
                    if (pool_.has(slot) || old == 0 || !trial.evidence.fits(moved)) continue;
                    adopt(slot, link);
                    return true;
                }
            }
        }
        return false;
    }

    void adopt(Slot slot, const Link& link) {
        pool_.links[slot] = link;
        const Bench bench = pool_.set(pool_.lively, slot, lively_values[slot]);
        if (Evidence there = evidence(bench); there.fit(held(bench))) {
            pool_.lively = bench;
            before_ = std::move(there);
        }
    }

    Pool pool_;
    Evidence before_;
    std::vector<Trial> unexplained_;
};

void tell_tau_1_from_tau_rec(Pool& pool, const Bench& start, const Observation& seen,
                             double decay) {
    if (pool.source.quantity == Source::y) return;
    const auto claim = [&](const Pool& candidate) {
        const PoolValues values = candidate.values(start);
        const bool recovers = candidate.has(tau_rec) || values[tau_rec] > 0;
        return std::tuple(recovers, place_of(Source::y, seen, values) > 0,
                          std::abs(values[tau_1] / decay - 1) < 0.02 && candidate.has(tau_rec),
                          values[tau_1] < values[tau_rec]);
    };
    Pool swapped = pool;
    std::swap(swapped.links[tau_1], swapped.links[tau_rec]);
    if (claim(swapped) > claim(pool)) pool = swapped;
    for (const Slot slot : slots) pool.lively = pool.set(pool.lively, slot, lively_values[slot]);
}

// Nothing but the amplitudes' scale is fitted here.
void confirm(Pool& pool, const Bench& start) {
    Bench far = start.with(&Experiment::v, -31.3).with(&Experiment::weight, 0.4);
    for (const Slot slot : slots) far = pool.set(far, slot, unseen_values[slot]);
    Values pauses = unseen_pauses;
    if (start.method == Bench::Method::averaged)  // a long one costs much, and shows little
        std::erase_if(pauses, [](double t) { return t > 1000; });
    for (const auto& [bench, train] : {std::pair(start, pauses), {far, unseen_bursts}}) {
        const Evidence evidence(bench.observe(train), pool.source);
        const PoolValues values = pool.values(bench);
        pool.confirmed = pool.confirmed && evidence.fits(values);
        pool.deaf_for = std::max(pool.deaf_for, evidence.deaf_for);
        if (evidence.error(values) < pool.error) continue;
        pool.error = evidence.error(values);
        pool.unseen_spikes = evidence.spikes;
        pool.unseen_values = evidence.values;
        pool.unseen_predicted = evidence.predicted(values);
    }
}

}  // namespace

PoolValues Pool::values(const Bench& bench) const {
    PoolValues result{};
    for (const Slot slot : slots) {
        const Link& link = links[slot];
        result[slot] =
            link.factor * (has(slot) ? std::pow(bench.value(link.parameter), link.power) : 1);
    }
    return result;
}

Bench Pool::set(const Bench& bench, Slot slot, double value) const {
    const Link& link = links[slot];
    const double theirs = std::pow(value / link.factor, link.power);
    return has(slot) && std::isfinite(theirs) ? bench.with(link.parameter, theirs) : bench;
}

std::optional<Pool> find_pool(const Bench& start, double decay) {
    const Observation seen = start.observe();
    std::vector<Source> sources{{Source::release}, {Source::x_before}};
    for (const auto quantity : {Source::y, Source::x_after}) {
        for (std::size_t place = 1; place < seen.weights.size(); ++place) {
            const Values& held = seen.weights[place];
            if (std::ranges::min(held) < std::ranges::max(held) && largest(held) < 1 + exact)
                sources.push_back({quantity, place});
        }
    }
    const auto merit = [](const Pool& pool) {
        return std::pair(pool.confirmed,
                         std::ranges::count_if(slots, [&](Slot slot) { return pool.has(slot); }));
    };
    std::optional<Pool> best;
    for (const Source& source : sources) {
        // While u is constant, x and x u look alike; the one that explains more is right.
        if (best && best->confirmed &&
            (source.place > 0 || best->has(tau_facil) || best->others.empty()))
            break;
        Bench bench = start;
        if (source.place > 0) {
            bench.method = Bench::Method::weights;
            bench.base.copies = 1;
        }
        const Evidence evidence(seen, source);
        if (!evidence.fit()) continue;
        // Without tau_rec, y obeys the equation of u: that is no sign of a pool.
        HeldValues instant;
        instant[tau_rec] = 0;
        if (source.quantity == Source::y && evidence.fit(instant)) continue;
        std::optional<Pool> pool = RoleSearch(bench, evidence).run();
        if (!pool) continue;
        tell_tau_1_from_tau_rec(*pool, bench, seen, decay);
        confirm(*pool, bench);
        if (source.place > 0) pool->lively.method = Bench::Method::single;
        if (!best || merit(*pool) > merit(*best)) best = pool;
    }
    return best;
}

}  // namespace tmgsyn::probing
