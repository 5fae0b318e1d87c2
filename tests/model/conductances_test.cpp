// The yardstick is the scalar path, one FixedStep for each synapse.
#include <tmgsyn/conductances.hpp>

#include <algorithm>
#include <cmath>

#include <tmgsyn/fixed_step.hpp>

#include "checks.hpp"
#include "scenario/random.hpp"

using namespace tmgsyn;

namespace {

struct CellSums {
    std::vector<double> g, ge;

    bool operator==(const CellSums&) const = default;
};

// Cell k has synapses of kind k % 7, so that every way of keeping a conductance is in use.
struct MixedNetwork {
    static constexpr double dt = 0.1;
    static constexpr std::size_t steps = 600;

    MixedNetwork(std::size_t cell_count, std::size_t size) : cells(cell_count) {
        Random random(size);
        for (std::size_t k = 0; k < size; ++k) {
            const auto cell =
                static_cast<std::uint32_t>(random.uniform() * static_cast<double>(cells));
            if (cell == 8) continue;  // it has no synapse
            Parameters p{random.uniform(-90, 0),  3,
                         random.uniform(50, 900), random.uniform(0, 900),
                         random.uniform(),        random.uniform()};
            switch (cell % 7) {
                case 0:
                    p.tau_1 = random.uniform(1, 10);
                    break;
                case 1:
                    p.tau_1 = 2 + static_cast<double>(k % 3);
                    break;
                case 2:
                    p.tau_1 = 2 + static_cast<double>(k % 9);
                    break;
                case 3:
                    p.tau_1 = 0, p.tau_decay = 5, p.tau_rise = 0.5;
                    break;
                case 4:
                    p.tau_decay = random.uniform(2, 6),
                    p.tau_rise = k % 2 == 0 ? 0 : random.uniform(0.3, 1.9);
                    break;
                case 5:
                    p.tau_decay = 4, p.tau_rise = k % 2 == 0 ? 3.999 : 1e-3;
                    break;
                default:
                    break;
            }
            if (k % 11 < 2) p.tau_rec = k % 11 == 0 ? 0 : p.tau_1;
            if (k % 5 == 0) p.tau_facil = 0;
            for (std::size_t n = 0; n < columns.size(); ++n)
                columns[n].push_back(p.*net_parameter_fields[n].member);
            parameters.push_back(p);
            weights.push_back(random.uniform(0, 0.01));
            targets.push_back(cell);
            for (std::size_t n = 0; n < (k % 97 == 0 ? 60 : k % 4); ++n) {
                const double t = random.uniform(0, steps * dt);
                spikes.push_back({weights.size() - 1, k % 3 == 0 ? std::floor(20 * t) / 20 : t});
                if (k % 13 == 0) spikes.push_back(spikes.back());
            }
        }
        std::ranges::stable_sort(spikes, {}, &SynapticSpike::t);
    }

    [[nodiscard]] Conductances made(Simd simd = Simd::avx512, double step = dt) const {
        const auto& [e, tau_1, tau_rec, tau_facil, U, u0, tau_rise, tau_decay] = columns;
        return Conductances(
            {weights.size(), e, tau_1, tau_rec, tau_facil, U, u0, weights, tau_rise, tau_decay},
            {cells, targets}, step, simd);
    }

    // A step's g is its current over the driving force, which is large at this voltage.
    [[nodiscard]] CellSums expected() const {
        CellSums sums{std::vector<double>(steps * cells), std::vector<double>(steps * cells)};
        for (std::size_t k = 0; k < weights.size(); ++k) {
            Synapse synapse(parameters[k]);
            synapse.add_stream(weights[k]);
            FixedStep alone({synapse}, {.e_pas = 1000, .v_init = 1000}, {dt});
            auto next = spikes.begin();
            for (std::size_t at = targets[k]; at < sums.g.size(); at += cells) {
                for (; next != spikes.end() && alone.due(next->t); ++next) {
                    if (next->synapse == k) alone.receive(0, 0, next->t);
                }
                const double force = alone.sample().v - parameters[k].e;
                const double g = alone.step().i / force;
                sums.g[at] += g;
                sums.ge[at] += g * parameters[k].e;
            }
        }
        return sums;
    }

    std::size_t cells;
    std::vector<Parameters> parameters;
    std::array<std::vector<double>, 8> columns;
    std::vector<double> weights;
    std::vector<std::uint32_t> targets;
    std::vector<SynapticSpike> spikes;
};

CellSums stepped(Conductances& synapses, std::size_t steps, CellSums sums = {}) {
    const std::size_t count = steps * synapses.cells();
    sums.g.resize(sums.g.size() + count, -1);
    sums.ge.resize(sums.ge.size() + count, -1);
    synapses.advance(std::span(sums.g).last(count), std::span(sums.ge).last(count));
    return sums;
}

// The largest error in any cell, as a share of that cell's peak.
double worst_error(const std::vector<double>& expected, const std::vector<double>& actual,
                   std::size_t cells) {
    double worst = 0;
    for (std::size_t cell = 0; cell < cells; ++cell) {
        double peak = 1e-300;
        for (std::size_t at = cell; at < expected.size(); at += cells)
            peak = std::max(peak, std::abs(expected[at]));
        for (std::size_t at = cell; at < expected.size(); at += cells) {
            const double error = std::abs(actual.at(at) - expected[at]) / peak;
            if (!(error <= worst)) worst = std::isnan(error) ? HUGE_VAL : error;
        }
    }
    return worst;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(model_conductances)

BOOST_AUTO_TEST_CASE(each_cell_gets_the_sums_of_its_synapses) {
    for (const MixedNetwork& network :
         {MixedNetwork(1, 300), MixedNetwork(4, 9), MixedNetwork(11, 2000)}) {
        const CellSums expected = network.expected();
        BOOST_TEST(std::ranges::max(expected.g) > 1e-3);
        for (const Simd simd : {Simd::portable, Simd::avx2, Simd::avx512}) {
            Conductances synapses = network.made(simd);
            synapses.receive(network.spikes);
            const CellSums actual = stepped(synapses, network.steps);
            BOOST_TEST(worst_error(expected.g, actual.g, network.cells) < 1e-12);
            BOOST_TEST(worst_error(expected.ge, actual.ge, network.cells) < 1e-12);
            BOOST_TEST(std::abs(synapses.time() - 60) < 1e-9);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_length_of_calls_changes_no_bit) {
    const MixedNetwork network(11, 2000);
    Conductances at_once = network.made();
    at_once.receive(network.spikes);
    const CellSums whole = stepped(at_once, network.steps);
    for (const std::size_t chunk : {1U, 4U, 40U}) {
        Conductances synapses = network.made();
        CellSums sums;
        auto next = network.spikes.begin();
        while (sums.g.size() < whole.g.size()) {
            const auto first = next;
            const double end = synapses.time() + static_cast<double>(chunk) * network.dt;
            while (next != network.spikes.end() && next->t < end) ++next;
            synapses.receive({first, next});
            sums = stepped(synapses, chunk, std::move(sums));
        }
        BOOST_TEST((sums == whole));
    }
}

BOOST_AUTO_TEST_CASE(spikes_may_come_in_any_order) {
    MixedNetwork network(11, 2000);
    network.spikes.push_back({0, 1e12});  // this crowds all others into one bucket of the sort
    const CellSums expected = network.expected();
    std::ranges::reverse(network.spikes);
    std::ranges::stable_sort(network.spikes, {}, &SynapticSpike::synapse);
    Conductances synapses = network.made();
    synapses.receive(std::span(network.spikes).first(1000));
    synapses.receive(std::span(network.spikes).subspan(1000));
    BOOST_TEST(worst_error(expected.g, stepped(synapses, network.steps).g, network.cells) < 1e-12);
}

BOOST_AUTO_TEST_CASE(a_restored_run_goes_on_with_the_same_bits) {
    const MixedNetwork network(11, 2000);
    Conductances first = network.made();
    first.receive(network.spikes);
    stepped(first, 203);
    const std::vector<std::byte> saved = first.save();
    const CellSums rest = stepped(first, 300);
    Conductances second = network.made();
    second.receive(std::vector<SynapticSpike>{{0, 25}});
    for (Conductances* synapses : {&first, &second}) {
        synapses->restore(saved);
        BOOST_TEST((synapses->save() == saved));
        BOOST_TEST((stepped(*synapses, 300) == rest));
    }
}

BOOST_AUTO_TEST_CASE(a_state_that_does_not_fit_is_refused) {
    MixedNetwork network(11, 200);
    Conductances synapses = network.made();
    const std::vector<std::byte> saved = synapses.save();
    const auto refused = [&](Conductances other, std::span<const std::byte> state,
                             const char* why) {
        const std::vector<std::byte> before = other.save();
        check_contains(refusal([&] { other.restore(state); }), why);
        BOOST_TEST((other.save() == before));
    };
    refused(network.made(), {}, "not a saved state");
    refused(network.made(), std::span(saved).first(saved.size() - 8), "cut short");
    std::vector<std::byte> damaged = saved;
    damaged[100] ^= std::byte{1};
    refused(network.made(), damaged, "damaged");
    refused(network.made(Simd::avx512, 0.2), saved, "other synapses, targets or dt");
    MixedNetwork other = network;
    other.weights[7] *= 2;
    refused(other.made(), saved, "other synapses");
    other = network;
    other.targets[7] = (other.targets[7] + 1) % 11;
    refused(other.made(), saved, "other synapses");
}

BOOST_AUTO_TEST_CASE(names_what_is_wrong_and_changes_nothing) {
    const std::vector<std::uint32_t> targets{0, 2};
    check_contains(refusal([&] {
                       Conductances({.size = 2}, {2, targets});
                   }),
                   "synapse 1: its target must be below 2, got 2");
    check_contains(refusal([&] { Conductances({.size = 3}, {3, targets}); }), "targets must be 3");
    check_contains(refusal([&] { Conductances({.size = 3}, {3}); }), "targets must be 3");
    check_contains(refusal([&] { Conductances({.size = 3}, {0}); }), "cells must");
    check_contains(refusal([&] { Conductances({.size = 3}, {}, 0); }), "dt must");
    check_contains(refusal([&] { Conductances({.size = 1, .tau_rise = 3}); }),
                   "synapse 0: tau_rise");

    Conductances synapses({.size = 2}, {3, targets}, 0.5);
    stepped(synapses, 4);
    const std::vector<std::byte> before = synapses.save();
    const auto refused = [&](SynapticSpike spike, const char* why) {
        check_contains(refusal([&] {
                           synapses.receive(std::vector<SynapticSpike>{{0, 2}, spike});
                       }),
                       why);
    };
    refused({2, 3}, "synapse must be below 2");
    for (const double t : {1.75, -1.0, std::nan(""), HUGE_VAL})
        refused({1, t}, "synapse 1: time must be finite and not before 1.75");
    std::vector<double> g(6);
    check_contains(refusal([&] { synapses.advance(g, std::span(g).first(3)); }), "one length");
    check_contains(refusal([&] { synapses.advance(g, g); }), "overlap");
    BOOST_TEST((synapses.save() == before));
}

BOOST_AUTO_TEST_SUITE_END()
