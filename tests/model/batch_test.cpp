// The scalar path is the yardstick here; other tests hold that to NEURON's bits.
#include <tmgsyn/batch.hpp>

#include <cfenv>
#include <cmath>

#include "checks.hpp"
#include "engines/batch_engine.hpp"
#include "engines/port_engine.hpp"
#include "harness/comparison.hpp"
#include "scenario/random.hpp"
#include "scenario/random_scenario.hpp"

using namespace tmgsyn;

namespace {

constexpr std::array instruction_sets{Simd::portable, Simd::avx2, Simd::avx512};

// tau_1 is spread evenly in its logarithm, and a few synapses lie at the edges.
Scenario crowd(std::size_t size, double shortest, double longest, double tstop) {
    Random random(size);
    Scenario scenario;
    for (std::size_t k = 0; k < size; ++k) {
        Parameters p{
            random.uniform(-90, 0),  shortest * std::pow(longest / shortest, random.uniform()),
            random.uniform(50, 900), random.uniform(0, 1000),
            random.uniform(),        random.uniform()};
        if (k % 50 < 2) p.tau_rec = k % 50 == 0 ? 0 : p.tau_1;
        if (k % 3 == 0) p.tau_facil = 0;
        Train train{random.uniform(0, 0.01) / static_cast<double>(size), {}};
        train.arrivals.resize(k % 97 == 0 ? 100 : k % 7);
        for (double& t : train.arrivals) t = random.uniform(0, tstop);
        scenario.synapses.push_back({p, {train}});
    }
    resolve(scenario, tstop);
    return scenario;
}

void check_against_scalar(const Scenario& scenario) {
    const Traces expected = PortEngine().run(scenario);
    for (const Simd simd : instruction_sets) {
        BatchEngine engine({.widest = simd});
        const Comparison comparison = compare(expected, engine.run(scenario), {.rtol = 1e-12});
        BOOST_TEST(comparison.passed(), scenario.name << ", " << engine.name() << ": "
                                                      << comparison.worst()->name << " is off by "
                                                      << comparison.worst()->relative_error());
    }
}

Traces advanced(Batch& batch, std::size_t steps) {
    Traces out;
    for (const Signal& column : trace_columns) (out.*column.values).resize(steps);
    batch.advance({out.t, out.g, out.i, out.v});
    return out;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(model_batch)

BOOST_AUTO_TEST_CASE(uses_each_instruction_set_that_the_processor_has) {
#ifdef __x86_64__
    BOOST_TEST((instruction_set({.widest = Simd::avx2}) == "AVX2") ==
               (__builtin_cpu_supports("avx2") != 0));
    BOOST_TEST((instruction_set() == "AVX3") == (__builtin_cpu_supports("avx512dq") != 0));
#endif
    BOOST_TEST(!instruction_set({.widest = Simd::portable}).starts_with("AVX"));
}

BOOST_AUTO_TEST_CASE(agrees_on_random_scenarios) {
    for (std::uint64_t index = 0; index < 600; ++index)
        check_against_scalar(random_scenario(5, index));
    for (std::uint64_t index = 0; index < 300; ++index)
        check_against_scalar(random_net_scenario(5, index));
}

BOOST_AUTO_TEST_CASE(agrees_where_synapses_share_modes) {
    check_against_scalar(crowd(1500, 1, 10, 450));      // more than one block
    check_against_scalar(crowd(11000, 1e-4, 1e9, 20));  // more than one slice
    check_against_scalar(crowd(200, 1e-3, 2e-3, 20));   // gone within a step
    check_against_scalar(crowd(200, 6e-3, 3e-2, 20));
    check_against_scalar(crowd(100, 6e4, 9e4, 5000));
    check_against_scalar(crowd(100, 3, 3 + 1e-11, 100));
    check_against_scalar(crowd(100, 3, 3, 100));
}

BOOST_AUTO_TEST_CASE(agrees_with_rise_times_and_two_states) {
    for (const double ratio : {1e-6, 0.05, 0.7, 0.8, 0.99, 0.9998}) {
        for (const std::size_t size : {2U, 400U}) {
            Scenario scenario = crowd(size, 1, 10, 100);
            std::size_t k = 0;
            for (auto& [p, streams] : scenario.synapses) {
                if (k % 4 != 3) p.tau_decay = 2 * p.tau_1;
                if (k % 4 < 2) p.tau_1 = 0;
                if (k++ % 3 != 2) p.tau_rise = ratio * decay_time(p);
            }
            check_against_scalar(scenario);
        }
    }
}

BOOST_AUTO_TEST_CASE(threads_do_not_change_a_bit) {
    const Scenario scenario = crowd(30000, 1, 10, 30);
    const Traces one = BatchEngine({.threads = 1}).run(scenario);
    for (const unsigned threads : {2U, 7U}) {
        BOOST_TEST(
            compare(one, BatchEngine({.threads = threads}).run(scenario), {.rtol = 0}).passed());
    }
}

BOOST_AUTO_TEST_CASE(one_long_call_equals_many_short_ones) {
    constexpr std::size_t steps = 70'000;
    for (const std::size_t size : {0UL, 100UL, 21000UL}) {  // the last has more slices than slots
        std::vector<double> tau_1;
        std::vector<double> times;
        std::vector<std::int64_t> offsets{0};
        for (const SynapseInput& synapse : crowd(size, 1, size == 100 ? 2 : 50, 1750).synapses) {
            tau_1.push_back(synapse.parameters.tau_1);
            const std::vector<double>& arrivals = synapse.streams[0].arrivals;
            times.insert(times.end(), arrivals.begin(), arrivals.end());
            offsets.push_back(std::ssize(times));
        }
        const auto v = [&](unsigned threads, std::size_t piece) {
            Batch batch({.size = size, .tau_1 = tau_1}, {.e_pas = -60}, {}, {threads});
            batch.feed({times, offsets});
            std::vector<double> all;
            while (all.size() < steps)
                std::ranges::copy(advanced(batch, piece).v, back_inserter(all));
            return all;
        };
        const std::vector<double> pieces = v(1, 700);
        const std::vector<double> whole = v(1, steps);
        BOOST_TEST(std::abs(whole.back() + 65) > 4);  // it has left v_init
        for (std::size_t n = 0; n < steps; ++n) BOOST_REQUIRE_SMALL(whole[n] - pieces[n], 65e-12);
        for (const unsigned threads : {2U, 7U}) BOOST_TEST((v(threads, steps) == whole));
    }
}

BOOST_AUTO_TEST_CASE(takes_its_spikes_a_stretch_at_a_time) {
    Scenario scenario;
    scenario.synapses = {{depressing, {{0.01, {0, 0.99, 0.995, 1, 2.5, 2.999, 7}}}}};
    resolve(scenario, 10.0);
    const Traces whole = PortEngine().run(scenario);

    Batch batch({.size = 1, .e = 0, .tau_rec = 800, .tau_facil = 0, .U = 0.5});
    const std::vector<std::vector<double>> fed{
        {0, 0.99, 0.995}, {1}, {2.5, 2.999, 7}, {}, {}, {}, {}, {}, {}, {}};
    std::vector<std::array<std::int64_t, 2>> offsets(fed.size());
    for (std::size_t ms = 0; ms < fed.size(); ++ms) {
        offsets[ms] = {0, std::ssize(fed[ms])};
        batch.feed({fed[ms], offsets[ms]});
        const Traces part = advanced(batch, 40);
        for (std::size_t n = 0; n < 40; ++n) {
            BOOST_REQUIRE_EQUAL(part.t[n], whole.t[40 * ms + n + 1]);
            BOOST_REQUIRE_SMALL(part.g[n] - whole.g[40 * ms + n + 1], 1e-15);
            BOOST_REQUIRE_SMALL(part.v[n] - whole.v[40 * ms + n + 1], 65e-12);
        }
    }
    const std::vector<double> late{9.0};
    check_contains(refusal([&] { batch.feed({late, offsets[1]}); }), "synapse 0: time must");
}

BOOST_AUTO_TEST_CASE(a_train_must_follow_the_spikes_that_still_wait) {
    for (const std::size_t size : {2U, 100U}) {  // the spikes stay in the trains, or are queued
        Batch batch({.size = size});
        std::vector<std::int64_t> offsets(size + 1, 2);
        offsets[0] = 0;
        offsets[1] = 1;
        const std::vector<double> first{3, 50};
        const std::vector<double> early{4, 49};
        const std::vector<double> fitting{4, 50};
        batch.feed({first, offsets});
        advanced(batch, 10);
        check_contains(refusal([&] {
                           batch.feed({early, offsets});
                       }),
                       "synapse 1: time must be finite and not before 50 ms");
        batch.feed({fitting, offsets});
        Scenario scenario;
        scenario.synapses = {{{}, {{0.01, {3, 4}}, {0.01, {50, 50}}}}};
        resolve(scenario, 60.0);
        BOOST_TEST(advanced(batch, 2390).v.back() == PortEngine().run(scenario).v.back(),
                   boost::test_tools::tolerance(1e-12));
    }
}

BOOST_AUTO_TEST_CASE(a_long_silence_reaches_zero_without_subnormals) {
    const std::vector<double> times{1};
    const std::vector<std::int64_t> offsets{0, 1};
    for (const Simd simd : instruction_sets) {
        Batch batch({.size = 1, .tau_1 = 0.5}, {.g_pas = 1e-2, .e_pas = 0, .v_init = 0}, {},
                    {.widest = simd});
        batch.feed({times, offsets});
        BOOST_TEST(advanced(batch, 100).g.back() > 0);
        std::feclearexcept(FE_ALL_EXCEPT);
        const Traces silence = advanced(batch, 40000);
        BOOST_TEST(std::fetestexcept(FE_UNDERFLOW) == 0);
        BOOST_TEST(silence.g.back() == 0);
    }
}

BOOST_AUTO_TEST_CASE(names_what_is_wrong_with_its_arguments) {
    const auto refused = [](const Population& population, const std::vector<double>& times,
                            const std::vector<std::int64_t>& offsets, const std::string& message) {
        std::vector<double> out(times.size());
        check_contains(refusal([&] { releases(population, {times, offsets}, out); }), message);
        check_contains(refusal([&] { Batch(population).feed({times, offsets}); }), message);
    };
    refused({.size = 2, .U = std::vector{0.5, 2.0}}, {}, {0, 0, 0},
            "synapse 1: U must lie in [0, 1], got 2");
    refused({.size = 3, .e = std::vector{0.5, 2.0}}, {}, {0, 0, 0, 0}, "e must be one value");
    refused({.size = 2}, {1}, {0, 1}, "offsets must be 3");
    refused({.size = 2}, {1}, {0, 5, 1}, "offsets must ascend");
    for (const std::int64_t wrong : std::array<std::int64_t, 3>{1, INT64_MIN, INT64_MAX}) {
        std::vector<std::int64_t> offsets(201);
        offsets[64] = wrong;
        refused({.size = 200}, {}, offsets, "offsets must ascend");
    }
    refused({.size = 2}, {1, 3, 2}, {0, 1, 3},
            "synapse 1: time must be finite and not before 3 ms");
    for (const double bad : {-1.0, std::nan(""), HUGE_VAL})
        refused({.size = 1}, {bad}, {0, 1}, "time must");
}

BOOST_AUTO_TEST_SUITE_END()
