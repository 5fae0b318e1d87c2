#include <atomic>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <new>

#include <tmgsyn/tmgsyn.hpp>

#include "checks.hpp"
#include "scenario/random.hpp"

using namespace tmgsyn;

namespace {

std::atomic<long> allocations = 0;

Synapse with_stream(const Parameters& p, double weight) {
    Synapse synapse(p);
    synapse.add_stream(weight);
    return synapse;
}

}  // namespace

// The sanitizers bring their own operator new.
#ifndef __SANITIZE_ADDRESS__
[[gnu::noinline]] void* operator new(std::size_t size) {
    ++allocations;
    if (void* memory = std::malloc(size)) return memory;
    throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
    std::free(memory);
}
#endif

BOOST_AUTO_TEST_SUITE(model_synapse)

#ifndef __SANITIZE_ADDRESS__
BOOST_AUTO_TEST_CASE(spikes_and_steps_allocate_nothing) {
    const long at_start = allocations;
    FixedStep fixed({with_stream(depressing, 0.01)});
    Continuous exact({with_stream(depressing, 0.01)});
    const long before = allocations;
    for (int k = 0; k < 100; ++k) {
        fixed.receive(0, 0, fixed.step().t);
        exact.receive(0, 0, exact.advance(k).t);
    }
    const long after = allocations;
    BOOST_TEST(before > at_start);
    BOOST_TEST(after == before);
}
#endif

BOOST_AUTO_TEST_CASE(names_what_is_out_of_range) {
    const double nan = std::numeric_limits<double>::quiet_NaN();
    BOOST_TEST(refusal([] { return Synapse({.U = 2}); }) == "U must lie in [0, 1], got 2");
    for (const auto& field : net_parameter_fields) {
        Parameters p;
        p.*field.member = nan;
        check_contains(refusal([&] { return Synapse(p); }), std::string(field.name) + " must");
    }
    check_contains(refusal([] { return Synapse({.tau_1 = 0}); }), "need a tau_decay");
    check_contains(refusal([] { return Synapse({.tau_1 = -1, .tau_decay = 3}); }), "tau_1 must");
    BOOST_TEST(refusal([] { return Synapse({.tau_rise = 2, .tau_decay = 2}); }) ==
               "tau_rise must be below 0.9999 of the decay time of 2 ms, got 2");
    check_contains(refusal([] { return Synapse({.tau_rise = 2.9998}); }), "tau_rise must");
    check_contains(refusal([] { return Synapse({.tau_rec = -1}); }), "tau_rec must");
    check_contains(refusal([] { preset("fast"); }), "got 'fast'");
    check_contains(refusal([&] { Synapse().add_stream(nan); }), "weight must");
    check_contains(refusal([] { return FixedStep({}, {.diam = 0}); }), "diam must");
    check_contains(refusal([] { return FixedStep({}, {}, {.secondorder = 3}); }),
                   "secondorder must");
}

BOOST_AUTO_TEST_CASE(a_refused_spike_changes_nothing) {
    Synapse synapse = with_stream(depressing, 1);
    synapse.receive(0, 10);
    check_contains(refusal([&] { synapse.receive(0, 9); }), "not before 10 ms, got 9");
    check_contains(refusal([&] { synapse.receive(1, 11); }), "stream must be below 1");
    BOOST_CHECK_CLOSE_FRACTION(synapse.receive(0, 20).amount(), 0.25220978092375678, 1e-15);
}

BOOST_AUTO_TEST_CASE(reset_restores_u0) {
    Synapse synapse = with_stream({.u0 = 0.5}, 1);
    synapse.receive(0, 50);
    synapse.reset();
    BOOST_TEST(synapse.conductance(0) == 0);
    BOOST_CHECK_CLOSE_FRACTION(synapse.receive(0, 10).amount(), 0.51522392019960067, 1e-15);
}

BOOST_AUTO_TEST_CASE(streams_are_independent_and_g_is_linear_in_their_weights) {
    Random random(3);
    for (int trial = 0; trial < 100; ++trial) {
        const Parameters p{0,   random.uniform(1, 30), random.uniform(0, 500),
                           100, random.uniform(),      0.1};
        const std::array<double, 2> weights{random.uniform(-2, 2), random.uniform(-2, 2)};
        Synapse both = with_stream(p, weights[0]);
        both.add_stream(weights[1]);
        std::array<Synapse, 2> alone{with_stream(p, 1), with_stream(p, 1)};
        double t = 0;
        for (int k = 0; k < 30; ++k) {
            t += 10 * random.exponential();
            const std::size_t stream = random.bits() % 2;
            BOOST_REQUIRE_EQUAL(both.receive(stream, t).amount(),
                                alone[stream].receive(0, t).amount());
            const double sum =
                weights[0] * alone[0].conductance(t) + weights[1] * alone[1].conductance(t);
            BOOST_REQUIRE_SMALL(both.conductance(t) - sum, 1e-14);
        }
    }
}

// Without leak, v - e shrinks by exp(-(integral of g)/C), however stiff that is.
BOOST_AUTO_TEST_CASE(continuous_v_follows_the_solvable_case) {
    const Cell cell{.g_pas = 0};
    const double capacitance = 1e-5 * 400 * std::acos(-1.0);
    for (const double tau : {1e-9, 0.01, 3.0, 1e6}) {
        for (const double weight : {-1e-4, 1e-3, 10.0, 1e7, 1e200}) {
            Continuous exact({with_stream({0, tau, 800, 0, 0.5, 0}, weight)}, cell);
            exact.receive(0, 0, 1);
            const Sample sample = exact.advance(6);
            const double integral = -0.5 * weight * tau * std::expm1(-5 / tau);
            BOOST_CHECK_SMALL(sample.v + 65 * std::exp(-integral / capacitance), 65e-14);
            BOOST_CHECK_CLOSE_FRACTION(sample.g, 0.5 * weight * std::exp(-5 / tau), 1e-15);
        }
    }
}

// With time constants of 1 and 2 ms the response is 4 (s - s²) of its peak, where s = exp(-t/2).
BOOST_AUTO_TEST_CASE(a_response_with_a_rise_time_peaks_at_weight_times_release) {
    const double capacitance = 1e-5 * 400 * std::acos(-1.0);
    for (const double weight : {-1e-4, 1e-3, 10.0}) {
        const Synapse synapse = with_stream({0, 0, 800, 0, 0.5, 0, 1, 2}, weight);
        Continuous exact({synapse}, {.g_pas = 0});
        exact.receive(0, 0, 1);
        BOOST_TEST(exact.advance(1).g == 0);
        for (const double s : {0.99, 0.5, 0.1}) {
            const Sample sample = exact.advance(1 - 2 * std::log(s));
            const double integral = 0.5 * weight * 4 * (1 - s) * (1 - s);
            BOOST_CHECK_CLOSE_FRACTION(sample.g, 0.5 * weight * 4 * (s - s * s), 1e-13);
            BOOST_CHECK_SMALL(sample.v + 65 * std::exp(-integral / capacitance), 65e-13);
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
