#include <algorithm>
#include <cmath>
#include <utility>

#include <tmgsyn/tmgsyn.hpp>

#include "checks.hpp"
#include "model/oracle.hpp"
#include "scenario/random.hpp"

using namespace tmgsyn;

namespace {

std::vector<double> releases_of(const Parameters& p, const std::vector<double>& times) {
    Stream stream{.u = p.u0};
    std::vector<double> amounts(times.size());
    std::ranges::transform(times, amounts.begin(),
                           [&](double t) { return spike(stream, p, t).amount(); });
    return amounts;
}

// NaN if any release is.
double worst_relative_error(const Parameters& p, const std::vector<double>& times) {
    const std::vector<double> exact = exact_releases(p, times);
    const std::vector<double> actual = releases_of(p, times);
    double worst = 0;
    for (std::size_t k = 0; k < times.size(); ++k) {
        const double error = std::abs(actual[k] / exact[k] - 1);
        if (std::isnan(error) || error > worst) worst = error;
    }
    return worst;
}

Parameters any_parameters(Random& random) {
    const auto tau = [&] { return std::pow(10, random.uniform(-3, 5)); };
    Parameters p{0, tau(), tau(), tau(), random.uniform(), random.uniform()};
    const double kind = random.uniform();
    if (kind < 0.2) p.tau_rec = p.tau_1;
    if (kind > 0.9) p.tau_rec = 0;
    if (random.uniform() < 0.3) p.tau_facil = 0;
    if (random.uniform() < 0.2) p.tau_decay = std::exchange(p.tau_1, 0);
    return p;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(model_stream)

BOOST_AUTO_TEST_CASE(gives_the_releases_that_other_ports_got_wrong) {
    struct Row {
        Parameters p;
        std::vector<double> times;
        double last_release;  // from 60-digit arithmetic
    };
    const std::vector<Row> rows{
        {{0, 10, 10, 0, 0.5, 0}, {10, 20, 30}, 0.28222645860512567},
        {{0, 3, 3.00000000000003, 0, 0.5, 0}, {1, 5}, 0.34623500276582546},
        {depressing, {10, 20}, 0.25220978092375678},
        {{0, 20, 800, 0, 0.5, 0}, {10, 20}, 0.25066293999972677},
        {facilitating, {10, 20, 30}, 0.10230958472592902},
        {{0, 3, 100, 0, 1, 0}, {0.1}, 1},
        {facilitating, {10, 1e7}, 0.04},
        {{.u0 = 0.5}, {10}, 0.51522392019960067},
        {depressing, {10.004, 10.012}, 0.25000000333036124},
        {depressing, {10, 11}, 0.2500467281029036},
        {facilitating, {10, 510}, 0.06327319176994655},
        {{0, 10, 0, 500, 0.1, 0}, {10, 12}, 0.17411425016949379},
        {{0, 10, 0, 500, 0.1, 0}, {10, 10}, 0.171},
        {{0, 50, 5, 0, 0.5, 0}, {10, 20}, 0.27633410423491095},
    };
    for (const auto& [p, times, expected] : rows) {
        BOOST_CHECK_CLOSE_FRACTION(releases_of(p, times).back(), expected, 1e-15);
        BOOST_CHECK_CLOSE_FRACTION(exact_releases(p, times).back(), expected, 1e-15);
    }
}

// --log_level=message prints the table of docs/accuracy.md.
BOOST_AUTO_TEST_CASE(is_accurate_at_every_distance_from_the_singularity) {
    for (const double distance : {0.0, 1e-15, 1e-12, 1e-9, 1e-6, 1e-3, 0.0099, 0.0101, 0.03, 0.1}) {
        Random random(1);
        double worst = 0;
        for (int trial = 0; trial < 40; ++trial) {
            Parameters p{.tau_rec = std::pow(10, random.uniform(-1, 3)),
                         .U = random.uniform(0.01, 0.7)};
            p.tau_1 = p.tau_rec * (trial % 2 == 0 ? 1 + distance : 1 - distance);
            p.tau_facil = trial % 4 < 2 ? 0 : p.tau_rec * 2;
            std::vector<double> times{1};
            while (times.size() < 8)
                times.push_back(times.back() + p.tau_rec * std::pow(10, random.uniform(-1, 1.5)));
            const double error = worst_relative_error(p, times);
            BOOST_TEST(error < 1e-13, "distance " << distance << ": " << error);
            worst = std::max(worst, error);
        }
        BOOST_TEST_MESSAGE("distance " << distance << ": worst relative error " << worst);
    }
}

BOOST_AUTO_TEST_CASE(two_states_are_the_limit_of_a_short_tau_1) {
    for (const double tau_rec : {0.0, 20.0, 800.0}) {
        const Parameters p{0, 0, tau_rec, 50, 0.3, 0.1, 0, 3};
        BOOST_TEST(worst_relative_error(p, {1, 1.5, 9, 40, 41, 900}) < 1e-15);
    }
    // Even a spike at the same time finds the release spent, or with tau_rec = 0 recovered.
    BOOST_TEST(releases_of({0, 0, 100, 0, 0.5, 0, 0, 3}, {0, 0}).back() == 0.25);
    BOOST_TEST(releases_of({0, 0, 0, 0, 0.5, 0, 0, 3}, {0, 0}).back() == 0.5);
}

BOOST_AUTO_TEST_CASE(conserves_the_pool_and_stays_in_range) {
    Random random(2);
    const double slack = 1e-13;
    for (int trial = 0; trial < 2000; ++trial) {
        const Parameters p = any_parameters(random);
        Stream stream{.u = p.u0};
        for (int k = 0; k < 20; ++k) {
            const double interval = k % 5 == 0 ? 0 : std::pow(10, random.uniform(-4, 6));
            const Release r = spike(stream, p, stream.tsyn + interval);
            BOOST_REQUIRE_SMALL((r.x - r.amount()) + r.y + r.z - 1, 1e-15);
            for (const double value : {r.x, r.y, r.z, r.u}) {
                BOOST_REQUIRE(value >= -slack && value <= 1 + slack);
            }
            BOOST_REQUIRE(r.u >= p.U - 1e-16);
        }
    }
}

BOOST_AUTO_TEST_CASE(stays_finite_at_the_ends_of_the_doubles) {
    for (const double tau_1 : {0.0, 5e-324, 1e-300, 1.0, 1e308}) {
        for (const double tau_rec : {0.0, 5e-324, 1e-300, 1.0, 1e308}) {
            for (const double release :
                 releases_of({0, tau_1, tau_rec, tau_1, 0.5, 1}, {0, 0, 1, 1e308})) {
                BOOST_TEST((release > -1e-16 && release <= 1),
                           tau_1 << ", " << tau_rec << ": " << release);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(closed_forms_agree_with_the_equations) {
    for (const Parameters& p : {depressing, facilitating, Parameters{0, 10, 10, 40, 0.3, 0},
                                Parameters{0, 10, 0, 500, 0.1, 0}}) {
        for (const double interval : {25.0, 400.0}) {
            std::vector<double> times{0};
            while (times.size() < 650) times.push_back(times.back() + interval);
            const std::vector<double> exact = exact_releases(p, times);
            BOOST_CHECK_CLOSE_FRACTION(paired_pulse_ratio(p, interval), exact[1] / exact[0], 1e-14);
            BOOST_CHECK_CLOSE_FRACTION(steady_state_release(p, interval), exact.back(), 1e-14);
        }
    }
    // Two states, and half of each release recovers in an interval.
    const Parameters two{0, 0, 10 / std::log(2), 0, 0.5, 0, 0, 3};
    BOOST_CHECK_CLOSE_FRACTION(paired_pulse_ratio(two, 10), 0.75, 1e-15);
    BOOST_CHECK_CLOSE_FRACTION(steady_state_release(two, 10), 1.0 / 3, 1e-15);
    BOOST_TEST(paired_pulse_ratio(two, 0) == 0.5);
    BOOST_TEST(paired_pulse_ratio(depressing, 0) == 0.5);
    check_contains(refusal([] { steady_state_release(depressing, 0); }), "interval must be");
}

BOOST_AUTO_TEST_SUITE_END()
