// A synapse in our terms: its weight, its signals, and the mechanism of ours that reproduces it.
#include <cmath>

#include <fmt/format.h>

#include "engines/mechanism.hpp"
#include "harness/identify/findings.hpp"
#include "system/numbers.hpp"

namespace tmgsyn::probing {
namespace {

bool agree(double a, double b, double share) { return std::abs(a - b) <= share * std::abs(b); }

// The run beside the file uses the digits that the report shows.
double shown(double value) {
    double_from_chars(fmt::format("{:.9g}", value), value);
    return value;
}

double first_release(const Pool& pool, const Bench& bench) {
    const PoolValues values = pool.values(bench);
    const double left =
        values[tau_facil] > 0 ? std::exp(-designed_train[0] / values[tau_facil]) : 0;
    return values[U] + (1 - values[U]) * values[u0] * left;
}

std::optional<Identity::Twin> side_by_side(const Pool& pool, const Waveform& shape,
                                           const Bench& theirs, const Neuron& neuron) {
    Parameters p = as_parameters(pool.values(theirs));
    p.e = shape.decays[0].e;
    if (!shape.rises.empty()) p.tau_rise = shape.rises[0].tau;
    if (!agree(shape.decays[0].tau, p.tau_1, 1e-7)) p.tau_decay = shape.decays[0].tau;
    Identity::Twin twin;
    twin.mechanism = needs_net(p) ? "tmgsyn_net" : stable_name;
    Probe probe(neuron.python, stable_mod_file().replace_filename(twin.mechanism + ".mod"),
                neuron.library);
    Bench ours{&probe};
    for (const auto& [name, member] : net_parameter_fields) {
        if (!needs_net(p) && (name == "tau_rise" || name == "tau_decay")) continue;
        twin.parameters.emplace_back(name, shown(p.*member));
        ours = ours.with(std::string(name), shown(p.*member));
    }
    // At another dt, or a time constant might only make up for the file's integrator.
    const auto current = [](Bench bench) {
        bench.base.dt = 1.0 / 32;
        Values both = bench.with(&Experiment::v, -71.9).run(unseen_bursts).current;
        const Values second = bench.with(&Experiment::v, 13.3).run(unseen_bursts).current;
        both.insert(both.end(), second.begin(), second.end());
        return both;
    };
    const Values wanted = current(theirs);
    const Values given = current(ours);
    if (given.size() != wanted.size()) return std::nullopt;
    twin.weight = shown(combine({given}, wanted).coefficients[0]);
    twin.error = gap(wanted, given, twin.weight);
    if (!(twin.error < 1e-6)) return std::nullopt;
    return twin;
}

}  // namespace

std::string meaning_of_weight(const Identity& identity, const Bench& start) {
    const Waveform& shape = *identity.waveform;
    const bool random = start.method == Bench::Method::averaged;
    const auto peak = [&](Bench bench) {
        if (!random) bench.base.dt /= 8;
        const Values current = bench.response(std::ceil(shape.peak_time) + 2);
        const double sign = shape.current[std::size_t(shape.peak_time / shape.dt)] < 0 ? -1 : 1;
        return sign * largest(current) / bench.base.copies;
    };
    bool plain = true;
    double e = shape.decays[0].e;
    for (const Waveform::Term& term : shape.decays) {
        plain = plain && term.drive != Waveform::Drive::voltage_dependent;
        if (!(std::abs(term.e - e) < 1e-3)) e = NAN;
    }
    const auto size = [&](double current) {
        return fmt::format("{:.{}g} {}", std::isnan(e) ? current : current / (start.base.v - e),
                           random ? 2 : 3, std::isnan(e) ? "nA" : "µS");
    };

    const double first = peak(start);
    std::string text = fmt::format("a first {}peak of {}", random ? "mean " : "", size(first));
    if (!plain || (std::isnan(e) && shape.decays[0].drive != Waveform::Drive::current))
        text += fmt::format(" at {} mV", start.base.v);
    const std::optional<Pool>& pool = identity.pool;
    if (!identity.pool_family.empty() && pool->source.quantity == Source::release && pool->has(U)) {
        const double default_U = pool->values(start)[U];
        const double other_U = default_U < 0.45 ? 0.8 : 0.3;
        const Bench other = pool->set(start, U, other_U);
        const double scale = first / first_release(*pool, start);
        const double other_scale = peak(other) / first_release(*pool, other);
        const double slack = random ? 0.2 : 1e-6;
        if (agree(other_scale, scale, slack)) {
            text += fmt::format(", which is x·u times {}", size(scale));
        } else if (agree(other_scale * other_U, scale * default_U, slack)) {
            text += fmt::format(", which is x·u/U times {}", size(scale * default_U));
        }
    }
    const double lighter = peak(start.with(&Experiment::weight, 0.4));
    if (agree(lighter, first, 1e-6)) return text + "; so does any other weight";
    if (!agree(lighter, 0.4 * first, 1e-6)) return text + "; it is not in proportion to the weight";
    return text;
}

std::optional<Identity::Twin> find_twin(const Identity& identity, const Bench& start,
                                        const Neuron& neuron) {
    const Pool& pool = *identity.pool;
    if (identity.waveform->simple()) return side_by_side(pool, *identity.waveform, start, neuron);
    if (identity.waveform->decays.size() < 2) return std::nullopt;
    // Perhaps a parameter turns the second component off.
    for (const auto& [name, value, global] : identity.mod.parameters) {
        const Bench bench = start.with(name, 0.0);
        if (value == 0 || !(gap(bench.response(20), start.response(20)) > exact) || !ohmic(bench))
            continue;
        const std::optional<Waveform> shape = find_waveform(bench);
        if (!shape || !shape->simple()) continue;
        if (auto twin = side_by_side(pool, *shape, bench, neuron)) {
            twin->condition = name;
            return twin;
        }
    }
    return std::nullopt;
}

std::map<std::string, std::string> find_signals(const Waveform& shape, const Bench& start) {
    std::map<std::string, std::string> names;
    const Measurement run = start.run({4, 6}, 1);
    if (!shape.simple() || run.current.empty()) return names;
    const double i = run.current.back();
    const double g = i / (start.base.v - shape.decays[0].e);
    const double stepped = g * std::exp(-start.base.dt / shape.decays[0].tau);  // as a STATE is
    for (const auto& [name, value] : run.variables) {
        if (agree(value, i, 1e-6) && (name == "i" || !names.contains("i"))) names["i"] = name;
        if (agree(value, stepped, 1e-6) && (name == "g" || !names.contains("g"))) names["g"] = name;
    }
    return names;
}

}  // namespace tmgsyn::probing
