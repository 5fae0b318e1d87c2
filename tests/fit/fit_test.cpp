#include <algorithm>

#include "checks.hpp"
#include "fit/experiments.hpp"
#include "fit/f_distribution.hpp"

namespace experiments {
namespace {

constexpr Parameters ordinary{.tau_rec = 200, .tau_facil = 100, .U = 0.3};

std::vector<Sweep> noisy_trains(const Parameters& p, int repeats) {
    Random random(3);
    return recorded(two_trains(p), repeats, gaussian, p, random);
}

double squares(const tmgsyn::BestFit& model, const std::vector<Sweep>& sweeps) {
    double sum = 0;
    for (const Sweep& sweep : sweeps) {
        const std::vector<double> fitted = tmgsyn::fitted_amplitudes(model, sweep);
        for (std::size_t k = 0; k < fitted.size(); ++k)
            sum += std::pow(sweep.responses[k].amplitude - fitted[k], 2);
    }
    return sum;
}

Parameters random_synapse(Random& random) {
    const auto between = [&](double low, double high) {
        return low * std::pow(high / low, random.uniform());
    };
    return {.tau_rec = between(20, 2000), .tau_facil = between(20, 2000), .U = between(0.02, 0.9)};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(fit_search)

BOOST_AUTO_TEST_CASE(exact_amplitudes_give_their_parameters) {
    Random random(1);
    for (int k = 0; k < 12; ++k) {
        Parameters p = random_synapse(random);
        p.tau_1 = 3 * (k % 3);
        const tmgsyn::BestFit best = tmgsyn::best_fit(two_trains(p), {.tau_1 = p.tau_1});
        BOOST_TEST(std::abs(best.parameters.U / p.U - 1) < 1e-5);
        BOOST_TEST(std::abs(best.parameters.tau_rec / p.tau_rec - 1) < 1e-5);
        BOOST_TEST(std::abs(best.parameters.tau_facil / p.tau_facil - 1) < 1e-5);
        BOOST_TEST(std::abs(best.scale / true_scale - 1) < 1e-5);
    }
}

// A search that is told a parameter cannot beat one that has found the global optimum.
BOOST_AUTO_TEST_CASE(no_held_parameter_fits_better) {
    Random random(2);
    for (int k = 0; k < 20; ++k) {
        const Parameters p = random_synapse(random);
        const std::vector<Sweep> sweeps = recorded(two_trains(p), 2, correlated, p, random);
        const tmgsyn::BestFit best = tmgsyn::best_fit(sweeps);
        BOOST_TEST(std::abs(squares(best, sweeps) / best.sum_of_squares - 1) < 1e-12);
        const double least = best.sum_of_squares * (1 - 1e-6);
        BOOST_TEST(squares({p, true_scale}, sweeps) >= least);
        for (int j = 0; j < 10; ++j) {
            const Parameters q = random_synapse(random);
            BOOST_TEST(tmgsyn::best_fit(sweeps, {.U = q.U}).sum_of_squares >= least);
            BOOST_TEST(tmgsyn::best_fit(sweeps, {.tau_rec = q.tau_rec}).sum_of_squares >= least);
        }
    }
}

BOOST_AUTO_TEST_CASE(any_sign_and_unit) {
    const tmgsyn::Fit plain = tmgsyn::fit(noisy_trains(ordinary, 5));
    for (const double factor : {-1e-12, 1e100}) {
        std::vector<Sweep> sweeps = noisy_trains(ordinary, 5);
        for (Sweep& sweep : sweeps) {
            for (auto& response : sweep.responses) response.amplitude *= factor;
        }
        const tmgsyn::Fit scaled = tmgsyn::fit(sweeps);
        BOOST_TEST(std::abs(scaled.best.scale / factor / plain.best.scale - 1) < 1e-5);
        BOOST_TEST(
            std::abs(scaled.estimates[1].low.value_or(0) / plain.estimates[1].low.value_or(0) - 1) <
            1e-2);
        BOOST_TEST(scaled.estimates[3].low.value_or(NAN) < scaled.best.scale);
        BOOST_TEST(scaled.estimates[3].high.value_or(NAN) > scaled.best.scale);
    }
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(fit_findings)

// With one degree of freedom below, and with two above, the tail has a closed form.
BOOST_AUTO_TEST_CASE(the_f_distribution) {
    using tmgsyn::fitting::f_tail;
    for (const double f : {0.01, 1.0, 4.0, 200.0}) {
        const double cauchy = 1 - 2 * std::atan(std::sqrt(f)) / std::numbers::pi;
        BOOST_TEST(std::abs(f_tail(f, 1, 1) / cauchy - 1) < 1e-9);
        for (const double df : {3.0, 40.0, 5000.0})
            BOOST_TEST(std::abs(f_tail(f, 2, df) / std::pow(1 + 2 * f / df, -df / 2) - 1) < 1e-9);
    }
}

// With only the scale free and one stimulus, the fit is a mean, and the interval is Student's.
BOOST_AUTO_TEST_CASE(the_interval_of_a_mean) {
    std::vector<Sweep> sweeps;
    for (const double amplitude : {8, 9, 10, 11, 12}) sweeps.push_back({{{0, amplitude}}});
    const tmgsyn::Fit fit = tmgsyn::fit(sweeps, {.U = 1, .tau_rec = 0, .tau_facil = 0});
    const double reach = 2.7764451 * std::sqrt(2.5 / 5);
    BOOST_TEST(std::abs(fit.estimates[3].low.value_or(0) - (10 - reach)) < 0.005);
    BOOST_TEST(std::abs(fit.estimates[3].high.value_or(0) - (10 + reach)) < 0.005);
}

BOOST_AUTO_TEST_CASE(noise_alone_gives_no_time_constant) {
    const tmgsyn::Fit fit = tmgsyn::fit(noisy_trains({.tau_rec = 0, .tau_facil = 0, .U = 0.5}, 10));
    for (const std::size_t k : {1U, 2U})
        BOOST_TEST((!fit.estimates[k].low && !fit.estimates[k].high));
}

BOOST_AUTO_TEST_CASE(the_advised_train_narrows_the_interval) {
    constexpr Parameters slow{.tau_rec = 1000, .tau_facil = 0, .U = 0.5};
    const auto with = [&](const std::vector<double>& second) {
        Random random(4);
        const std::vector exact{exact_sweep(slow, train(100, 10)), exact_sweep(slow, second)};
        return tmgsyn::fit(recorded(exact, 10, gaussian, slow, random), {.tau_facil = 0})
            .estimates[1];
    };
    const auto width = [](const tmgsyn::Estimate& e) {
        return std::log(e.high.value_or(1e9) / e.low.value_or(1e-9));
    };
    const tmgsyn::Estimate before = with(train(100, 10));
    BOOST_REQUIRE(before.next.has_value());
    const tmgsyn::NextTrain next = before.next.value_or(tmgsyn::NextTrain{});
    BOOST_TEST(width(with(train(next.rate, next.pause))) < width(before) / 3);
}

BOOST_AUTO_TEST_CASE(a_protocol_is_held_out_of_its_own_fit) {
    std::vector<Sweep> sweeps = two_trains(ordinary);
    sweeps.push_back(exact_sweep(ordinary, train(20, 100)));
    for (auto& response : sweeps.back().responses) response.amplitude += 7;
    const tmgsyn::ProtocolFit shifted = tmgsyn::fit(sweeps).protocols.at(2);
    BOOST_TEST(std::abs(shifted.held_out_error.value_or(0) - 7) < 1e-4);
    BOOST_TEST(shifted.error < 6);
}

BOOST_AUTO_TEST_CASE(refusals) {
    const auto of = [](const std::vector<Sweep>& sweeps, const tmgsyn::Held& held = {}) {
        return refusal([&] { tmgsyn::fit(sweeps, held); });
    };
    check_contains(of({}), "no amplitude was measured");
    check_contains(of(std::vector(9, exact_sweep(ordinary, {0, 50}))), "too few stimuli");
    check_contains(of({{{{0, 1}, {9, 1}, {20, 1}, {40, 1}, {80, 1}}}}), "equal throughout");
    check_contains(of({{{{5, 1}, {5, 2}}}}), "must rise");
    check_contains(of({{{{5, HUGE_VAL}}}}), "amplitude must be finite");
    check_contains(of({{{{5, 1, 1, 2.5}}}}), "count must be a whole number");
    check_contains(of(two_trains(ordinary), {.U = 2}), "U must lie in");
    check_contains(of(two_trains(ordinary), {.scale = 200}), "have the sign");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace experiments
