#include "harness/comparison.hpp"

#include <limits>

#include "checks.hpp"

using namespace tmgsyn;

namespace {

Traces sample_traces() {
    Traces traces;
    traces.t = {0, 1, 2, 3};
    traces.g = {0, -8, 4, 2};
    traces.events = {{{1, 0, 0}, {1, 0.5, 0.5, 0}}, {{2, 0, 1}, {1, 0.5, 1e-6, 0}}};
    return traces;
}

Comparison with_g(double third, const Tolerance& tolerance) {
    Traces candidate = sample_traces();
    candidate.g[2] = third;
    return compare(sample_traces(), candidate, tolerance);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(harness_comparison)

BOOST_AUTO_TEST_CASE(the_bound_is_atol_plus_rtol_times_the_peak) {
    BOOST_TEST(with_g(4, {0, 0}).passed());
    BOOST_TEST(with_g(5.5, {0.125, 0.5}).passed());
    const Comparison failed = with_g(5.5000001, {0.125, 0.5});
    BOOST_REQUIRE(!failed.passed());
    BOOST_TEST(failed.first_to_differ()->first->index == 2U);
    BOOST_TEST(with_g(6, {0, 1}).passing_rtol().value() == 0.125);
}

BOOST_AUTO_TEST_CASE(what_is_not_finite_differs_even_from_itself) {
    for (const double bad :
         {std::numeric_limits<double>::quiet_NaN(), std::numeric_limits<double>::infinity()}) {
        BOOST_TEST(!with_g(bad, {1e308, 1e308}).passed());
        Traces both = sample_traces();
        both.g[1] = bad;
        BOOST_TEST(!compare(both, both, {}).passed());
        BOOST_TEST(!compare(both, both, {}).passing_rtol());
    }
}

BOOST_AUTO_TEST_CASE(another_time_axis_differs_at_any_tolerance) {
    Traces shifted = sample_traces();
    shifted.t[1] = 1.5;
    BOOST_TEST(!compare(sample_traces(), shifted, {10, 10}).passed());
    Traces shorter = sample_traces();
    shorter.t.pop_back();
    shorter.g.pop_back();
    BOOST_TEST(!compare(sample_traces(), shorter, {10, 10}).passed());
}

BOOST_AUTO_TEST_CASE(nothing_in_common_is_no_pass) {
    Traces other = sample_traces();
    std::swap(other.g, other.v);
    BOOST_TEST(!compare(sample_traces(), other, {}).passed());
    BOOST_TEST(!compare({}, {}, {}).passed());
}

BOOST_AUTO_TEST_CASE(each_stream_is_held_to_its_own_peak) {
    Traces candidate = sample_traces();
    candidate.events[1].release.y += 1e-15;
    const Comparison comparison = compare(sample_traces(), candidate, {});
    BOOST_REQUIRE(!comparison.passed());
    BOOST_TEST(comparison.worst()->name == "y");
    candidate.events.pop_back();
    check_contains(compare(sample_traces(), candidate, {}).mismatch, "different spikes");
}

BOOST_AUTO_TEST_SUITE_END()
