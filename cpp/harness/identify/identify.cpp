#include "harness/identify/identify.hpp"

#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "harness/identify/findings.hpp"
#include "system/engine_failure.hpp"

namespace tmgsyn::probing {
namespace {

Bench averaging(Bench bench) {
    bench.method = Bench::Method::averaged;
    bench.base.copies = 1500;
    return bench;
}

// Some files draw no random numbers until one of their routines has been given a generator.
std::optional<Bench> with_randomness(const Bench& bench) {
    if (is_random(bench)) return bench;
    for (const std::string& routine : bench.probe->mod().routines) {
        for (const bool by_object : {false, true}) {
            const Bench seeded = bench.with(&Experiment::seeding, routine)
                                     .with(&Experiment::seeding_by_object, by_object);
            if (is_random(seeded)) return seeded;
        }
    }
    return std::nullopt;
}

// The defaults, or the least change to them with which it responds: some are left for the model
// to set.
std::optional<Bench> responding(const Bench& defaults) {
    std::vector<Bench> benches{defaults};
    Bench all = defaults;
    for (const auto& [name, value, global] : defaults.probe->mod().parameters) {
        benches.push_back(defaults.with(name, trial_values(value)[0]));
        const auto count = static_cast<double>(all.base.settings.size());
        if (value == 0) all = all.with(name, 0.9 - 0.8 / (1.5 + count));
    }
    benches.push_back(all);
    for (Bench& bench : benches) {
        bench.leaks = largest(bench.run({100}, 0).current) > 0;
        if (largest(bench.run(designed_train).current) > 0) return bench;
    }
    return std::nullopt;
}

std::string family_of(const Pool& pool, const Bench& start) {
    const PoolValues values = pool.values(start);
    // With U = 1 any rule for u fits, so what a smaller one does has to be known.
    if (!pool.confirmed ||
        (values[tau_rec] > 0 && !pool.has(U) && values[U] > 1 - 1e-6 && !pool.others.empty()))
        return "";
    if (values[tau_1] > 0) return "three-state";
    if (pool.has(tau_rec) || values[tau_rec] > 0) return "two-state";
    return pool.has(tau_facil) || values[tau_facil] > 0 ? "facilitation" : "static";
}

std::string in_weight_vector(const Pool& pool, const std::string& family) {
    const Observation seen = pool.lively.observe();
    std::vector<std::string> places;
    for (const auto& [name, quantity] :
         {std::pair("x", Source::x_after), {"y", Source::y}, {"z", Source::z}, {"u", Source::u}}) {
        if (const std::size_t place = place_of(quantity, seen, pool.values(pool.lively)))
            places.push_back(fmt::format("{} in weight[{}]", name, place));
    }
    return fmt::format("the pool is {}, with {} (error {:.1g} on new trains)",
                       family == "three-state" ? "the original's" : family, fmt::join(places, ", "),
                       pool.error);
}

// A pool that is seen only in the weight vector need not be what makes the response.
bool drives_response(const Pool& pool) {
    if (pool.lively.observe().one_shape()) return standing_share(pool).has_value();
    const Slot slot = pool.has(tau_rec) ? tau_rec : U;
    const Bench other = pool.set(pool.lively, slot, pool.values(pool.lively)[slot] / 2);
    return gap(pool.lively.run(designed_train).current, other.run(designed_train).current) > 1e-6;
}

void conclude(Identity& identity, const Bench& start) {
    const std::optional<Pool>& pool = identity.pool;
    const std::string family = identity.pool_family = pool ? family_of(*pool, start) : "";
    const bool random = start.method == Bench::Method::averaged;
    if (random) identity.family = "stochastic";
    if (family.empty()) {
        identity.grounds =
            random            ? "its mean follows none of our equations"
            : !pool           ? "our equations fit neither its amplitudes nor its weight vector"
            : pool->confirmed ? "it fits our equations only as long as it releases all that it has"
                              : "our equations fit one train, but not new ones at other settings";
    } else if (pool->source.place > 0) {
        identity.grounds = in_weight_vector(*pool, family);
        if (!random && drives_response(*pool)) {
            identity.family = family;
        } else {
            identity.grounds +=
                fmt::format(", but its {}response does not follow x·u", random ? "mean " : "");
        }
    } else if (random) {
        identity.grounds = fmt::format(
            "its mean is {}, within the noise (error {:.1g} on new trains)", family, pool->error);
    } else if (family == "facilitation") {
        identity.grounds = fmt::format(
            "it facilitates as u does, but has no pool that depletes (error {:.1g} on new trains)",
            pool->error);
    } else {
        identity.family = family;
        identity.grounds = fmt::format(
            "{}its amplitudes are reproduced (error {:.1g} on new trains)",
            start.method == Bench::Method::extrapolated ? "as dt goes to 0, " : "", pool->error);
    }
}

void list_roles(Identity& identity, const Bench& start) {
    const auto add = [&](const char* name, const std::string& parameter) {
        if (!parameter.empty())
            identity.roles.push_back({name, {parameter}, start.value(parameter)});
    };
    std::string pool_decay;
    if (!identity.pool_family.empty()) {
        const Pool& pool = *identity.pool;
        const PoolValues values = pool.values(start);
        for (const Slot slot : {U, tau_rec, tau_facil, tau_1, u0}) {
            if (pool.has(slot) || (values[slot] != 0 && identity.pool_family != "static"))
                identity.roles.push_back({slot_names[slot], pool.links[slot], values[slot]});
        }
        pool_decay = pool.links[tau_1].parameter;
    }
    if (!identity.waveform) return;
    const Waveform& shape = *identity.waveform;
    add("e", shape.e_parameter);
    if (shape.decays.size() > 1 || shape.rises.size() > 1) return;
    if (!shape.rises.empty()) add("tau_rise", shape.rises[0].parameter);
    if (shape.decays[0].parameter != pool_decay) add("tau_decay", shape.decays[0].parameter);
}

// Returns the bench with the method that found the pool.
Bench search(Identity& identity, const Bench& start) {
    const double decay = identity.waveform ? identity.waveform->decays[0].tau : 0;
    const auto found_with = [&](const Bench& bench) {
        const std::optional<Pool> pool = find_pool(bench, decay);
        const bool good = pool && pool->confirmed;
        if (good || !identity.pool) identity.pool = pool;
        return good;
    };
    const bool found = found_with(start);
    if (start.method == Bench::Method::averaged || (found && identity.pool->source.place == 0))
        return start;
    // It may seed itself, and so draw the same numbers in every run.
    if (copies_differ(start)) {
        const std::optional<Pool> mean = find_pool(averaging(start), decay);
        if (mean && mean->confirmed && mean->source.place == 0) {
            identity.pool = mean;
            return averaging(start);
        }
    }
    if (found) return start;
    const Evidence coarse(start.observe(), {});
    const Evidence fine(start.with(&Experiment::dt, start.base.dt / 2).observe(), {});
    Bench limit = start;
    limit.method = Bench::Method::extrapolated;
    return !coarse.values.empty() && !coarse.resembles(fine) && found_with(limit) ? limit : start;
}

void examine(Identity& identity, Probe& probe, const Neuron& neuron) {
    const Bench defaults{&probe};
    std::optional<Bench> random = with_randomness(defaults);
    const Measurement first = random.value_or(defaults).run(designed_train);
    if (!first.failure.empty()) throw EngineFailure(first.failure);
    std::optional<Bench> awake =
        responding(random.value_or(defaults).with(&Experiment::copies, 20));
    if (!awake) {
        identity.grounds = std::isnan(largest(first.current))
                               ? "its current is not a number"
                               : "it passes no membrane current in response to spikes";
        return;
    }
    for (const auto& [name, value] : awake->base.settings) {
        identity.departures.push_back(
            {"unusable-default",
             fmt::format("it gives no response at its defaults, so {} was set to {:.3g}", name,
                         value)});
    }
    if (!random && !awake->base.settings.empty()) random = with_randomness(*awake);
    Bench start = awake->with(&Experiment::copies, 1);
    if (random) {
        start.base.seeding = random->base.seeding;
        start.base.seeding_by_object = random->base.seeding_by_object;
        const auto before_spike = [&](int seed) {
            return Bench{&probe, start.with(&Experiment::seed, seed).base}.run({100}, 0).current;
        };
        if (gap(before_spike(1), before_spike(2)) > exact) {
            identity.grounds = "its current is random even without spikes";
            return;
        }
        if (!start.base.seeding.empty()) {
            identity.departures.push_back(
                {"needs-seeding",
                 fmt::format("it draws no random numbers until {} is called; here it got {}",
                             start.base.seeding,
                             start.base.seeding_by_object ? "a uniform Random" : "three numbers")});
        }
        start = averaging(start);
    }

    for (const int copies : random ? std::vector{10, 300} : std::vector{1}) {  // until one releases
        if (!identity.waveform)
            identity.waveform = find_waveform(start.with(&Experiment::copies, copies));
    }
    start = search(identity, start);
    conclude(identity, start);
    list_roles(identity, start);
    add_departures(identity, start);
    if (!identity.waveform) return;
    identity.weight = meaning_of_weight(identity, start);
    if (random || identity.pool_family.empty() || identity.pool->source.place > 0) return;
    identity.signals = find_signals(*identity.waveform, start);
    if (identity.pool->source.quantity == Source::release)
        identity.twin = find_twin(identity, start, neuron);
}

}  // namespace
}  // namespace tmgsyn::probing

namespace tmgsyn {

Identity identify(const Neuron& neuron, const std::filesystem::path& mod) {
    Identity identity;
    identity.file = mod;
    try {
        Probe probe(neuron.python, mod);
        identity.mod = probe.mod();
        if (identity.mod.passed_over.empty()) probing::examine(identity, probe, neuron);
    } catch (const EngineFailure& failure) {
        identity.failure = failure.what();
        if (!identity.mod.pointers.empty()) {
            identity.failure += fmt::format("\nnothing was connected to its POINTER {}",
                                            fmt::join(identity.mod.pointers, ", "));
        }
    }
    return identity;
}

}  // namespace tmgsyn
