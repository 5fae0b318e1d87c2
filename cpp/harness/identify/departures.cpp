#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "harness/identify/findings.hpp"

namespace tmgsyn::probing {
namespace {

using Departures = std::vector<Identity::Departure>;

Values train_current(const Bench& bench) { return bench.run(designed_train).current; }

bool gives_nan(const Bench& bench) { return std::isnan(largest(train_current(bench))); }

void check_pool(Departures& found, const Pool& pool, const Bench& few) {
    if (pool.source.quantity == Source::x_before)
        found.push_back({"u-left-out", "the response follows x alone: u is left out of it"});
    if (pool.deaf_for > 0) {
        found.push_back({"ignores-spikes",
                         fmt::format("it ignores a spike {:g} ms after the last", pool.deaf_for)});
    }
    if (pool.has(tau_facil) && pool.links[tau_facil].power > 0) {
        const Bench bench = pool.set(pool.lively, tau_facil, 0);
        const double most = largest(train_current(pool.set(few, tau_facil, 0)));
        const std::string where = fmt::format(" at {} = 0", pool.links[tau_facil].parameter);
        if (!(most > 0)) {
            found.push_back({"tau_facil-zero", (most == 0 ? "no release" : "NaN") + where});
        } else if (!Evidence(bench.observe(), pool.source).fits(pool.values(bench))) {
            found.push_back({"tau_facil-zero", "u is not the constant U" + where});
        }
    }
    const PoolValues values = pool.values(few);
    if (pool.has(tau_rec) && values[tau_1] > 0 &&
        gives_nan(pool.set(few, tau_rec, values[tau_1]))) {
        found.push_back({"nan-at-equal-taus",
                         fmt::format("NaN at {} = {}", pool.links[tau_rec].parameter,
                                     pool.has(tau_1) ? pool.links[tau_1].parameter
                                                     : fmt::format("{:.6g} ms", values[tau_1]))});
    }
}

// A chance of failure is off by default, so it is among the parameters that are 0.
void check_other_parameters(Departures& found, const Pool& pool, const Bench& few) {
    std::vector<std::string> others = pool.others;
    std::vector<std::string> zeros;
    Bench all_on = few;
    for (const ModInterface::Parameter& parameter : few.probe->mod().parameters) {
        const std::string& name = parameter.name;
        if (few.value(name) != 0 || std::ranges::count(pool.links, name, &Link::parameter) > 0)
            continue;
        zeros.push_back(name);
        all_on = all_on.with(name, 0.37);
    }
    if (zeros.empty() || is_random(few) || !is_random(all_on)) zeros.clear();
    for (const std::string& name : zeros) {
        if (!is_random(few.with(name, 0.37))) continue;
        found.push_back({"can-be-random", "release is random if " + name + " is above 0"});
        std::erase(others, name);
    }
    for (const std::string& name : others) {
        found.push_back(
            {"other-parameter", name + " changes the amplitudes too, in none of our roles"});
    }
}

void check_lasting_change(Departures& found, const Pool& pool) {
    constexpr double pause = 4000;  // ms
    const PoolValues values = pool.values(pool.lively);
    if (std::max({values[tau_rec], values[tau_facil], values[tau_1]}) > pause / 10) return;
    Values spikes = designed_train;
    const Values without = pool.lively.run(spikes, pause + 50).current;
    spikes.push_back(spikes.back() + pause);
    const double ratio = largest(plus(pool.lively.run(spikes, 50).current, -1, without)) /
                         largest(pool.lively.response(50));
    if (!(ratio > 0 && std::abs(ratio - 1) > 0.01)) return;
    found.push_back(
        {"long-term", fmt::format("it has a long-term change too: {:g} s after a train, "
                                  "with the pool at rest, a response is {:.3g} times "
                                  "the first",
                                  pause / 1000, ratio)});
}

void check_netcons(Departures& found, const Bench& bench, bool adds) {
    const Values both = train_current(bench.with(&Experiment::netcons, 2));
    if (gap(both, train_current(bench)) < exact) {
        found.push_back({"shared-between-netcons", "all its NetCons share one pool"});
    } else if (adds) {
        std::array<Values, 2> halves;
        for (std::size_t k = 0; k < designed_train.size(); ++k)
            halves[k % 2].push_back(designed_train[k]);
        const auto alone = [&](const Values& half) {
            return bench.run(half, designed_train.back() - half.back() + 20).current;
        };
        if (gap(both, plus(alone(halves[0]), 1, alone(halves[1]))) > 10 * exact)
            found.push_back({"shared-between-netcons", "its NetCons share some of their state"});
    }
}

// A site that has released is empty for the next spike. Independent draws know nothing of the last.
void check_sites(Departures& found, const Pool& pool) {
    Bench bench = pool.set(pool.lively, U, 0.5).with(&Experiment::copies, 10);
    bench.method = Bench::Method::single;
    bench.base.dt = 1;
    Values first, second;
    for (bench.base.seed = 1; bench.base.seed <= 60; ++bench.base.seed) {
        const Values amplitudes = bench.observe({4, 7}).amplitudes;
        if (amplitudes.empty()) continue;
        first.push_back(amplitudes[0]);
        second.push_back(amplitudes[1]);
    }
    const Values ones(first.size(), 1);
    const double unexplained =
        rms(combine({ones, first}, second).residual) / rms(combine({ones}, second).residual);
    const double correlation = std::sqrt(1 - unexplained * unexplained);  // 0.75 for sites
    if (!(rms(combine({ones}, first).residual) > 1e-3 * rms(first))) return;
    if (correlation > 0.55 && combine({ones, first}, second).coefficients[1] < 0) {
        found.push_back({"sites",
                         "it has sites: a release leaves less for the next spike, and a "
                         "failure does not"});
    } else if (correlation < 0.35) {
        found.push_back({"independent-draws",
                         "each release is a draw of its own: the pool is "
                         "spent whether it succeeds or not"});
    }
}

}  // namespace

bool is_random(const Bench& bench) {
    Bench several = bench.with(&Experiment::copies, 20);
    several.leaks = false;
    return gap(train_current(several), train_current(several.with(&Experiment::seed, 2))) > exact;
}

bool copies_differ(const Bench& bench) {
    return gap(train_current(bench.with(&Experiment::copies, 8)), train_current(bench), 8) > exact;
}

std::optional<double> standing_share(const Pool& pool) {
    const Observation seen = pool.lively.observe();
    if (!seen.one_shape()) return std::nullopt;
    Evidence releases(seen, pool.source);
    releases.source.quantity = Source::release;
    if (releases.spikes != seen.spikes) return std::nullopt;
    const Combination sum =
        combine({releases.predicted(pool.values(pool.lively)), seen.standing}, seen.amplitudes);
    if (!(largest(sum.residual) < 10 * exact * largest(seen.amplitudes))) return std::nullopt;
    // Amplitudes are multiples of the response, so they lack the current's sign.
    return seen.standing[1] < 0 ? -sum.coefficients[1] : sum.coefficients[1];
}

void add_departures(Identity& identity, const Bench& start) {
    Departures& found = identity.departures;
    const bool random = start.method == Bench::Method::averaged;
    const std::optional<Pool>& pool = identity.pool;
    const bool known = !identity.pool_family.empty();
    const Bench few = (known ? pool->lively : start).with(&Experiment::copies, random ? 40 : 1);

    const Observation seen = few.observe();
    const bool in_amplitudes = known && pool->source.place == 0;
    if (!seen.amplitudes.empty() && !seen.one_shape()) {
        found.push_back({"does-not-add",
                         fmt::format("responses do not add: the nearest sum of single ones misses "
                                     "the current by {:.2g} % of its peak",
                                     100 * seen.remainder)});
    } else if (const auto share = known && !in_amplitudes ? standing_share(*pool) : std::nullopt) {
        found.push_back({"does-not-add",
                         *share > 0 ? "responses do not add: each spike adds the standing g again, "
                                      "so overlapping responses are too large"
                                    : "responses do not add: each spike takes from the standing g, "
                                      "so overlapping responses are too small"});
    }
    if (known && !in_amplitudes && !random) check_lasting_change(found, *pool);
    if (known) {
        check_pool(found, *pool, few);
        check_other_parameters(found, *pool, few);
    }
    if (random && in_amplitudes && pool->has(U)) check_sites(found, *pool);
    if (known && identity.pool_family != "static")
        check_netcons(found, few, in_amplitudes && !random);
    if (!random && copies_differ(few)) {
        found.push_back({"shared-between-instances",
                         "its instances share state: several do not give a multiple of one"});
    }
    if (!random && gap(train_current(few), train_current(few.with(&Experiment::runs, 2))) > exact)
        found.push_back(
            {"survives-finitialize", "state survives finitialize: a second run differs"});
    if (identity.waveform && identity.waveform->rises.size() == 1) {
        const std::string& rise = identity.waveform->rises[0].parameter;
        const std::string& decay = identity.waveform->decays[0].parameter;
        if (!rise.empty() && !decay.empty() && gives_nan(few.with(rise, few.value(decay))))
            found.push_back({"nan-at-equal-taus", fmt::format("NaN at {} = {}", rise, decay)});
    }
    if (start.leaks) found.push_back({"standing-current", "it passes a current without spikes"});
    const Bench variable_step = start.with(&Experiment::copies, 1).with(&Experiment::cvode, true);
    if (!variable_step.with(&Experiment::weight, 1e-3).run({4, 6}).failure.empty())
        found.push_back({"no-cvode", "it does not run under CVODE"});
}

}  // namespace tmgsyn::probing
