// How often the 95 % intervals hold the truth. docs/fit.md has the table of
//   TMGSYN_EXPERIMENTS=1000 build/bin/unit_tests --run_test=fit_coverage
#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "checks.hpp"
#include "fit/experiments.hpp"

namespace experiments {
namespace {

constexpr Parameters depressing_synapse{.tau_rec = 300, .tau_facil = 0, .U = 0.5};
constexpr Parameters mixed_synapse{.tau_rec = 200, .tau_facil = 100, .U = 0.3};
constexpr Parameters facilitating_synapse{.tau_rec = 100, .tau_facil = 500, .U = 0.1};

struct Tally {
    double covered = 0;  // per cent, the mean over the four parameters
    double alarms = 0;   // per cent in which the model was said to miss the data
};

// Prints a row of the table.
Tally study(const char* label, const std::vector<Sweep>& exact, const tmgsyn::BestFit& model,
            int repeats, Noisy noisy, bool may_be_wide) {
    const char* asked = std::getenv("TMGSYN_EXPERIMENTS");
    const int count = asked == nullptr ? 100 : std::stoi(asked);
    const Parameters& p = model.parameters;
    const std::array truth{p.U, p.tau_rec, p.tau_facil, model.scale};
    std::array<int, 4> covered{};
    int alarms = 0;
    Random random(1);
    for (int k = 0; k < count; ++k) {
        std::vector<Sweep> sweeps = recorded(exact, repeats, noisy, p, random);
        for (Sweep& sweep : sweeps) sweep.protocol = "one, so that none is held out";
        const tmgsyn::Fit fit = tmgsyn::fit(sweeps);
        for (std::size_t j = 0; j < truth.size(); ++j) {
            covered[j] += fit.estimates[j].low.value_or(-HUGE_VAL) <= truth[j] &&
                          truth[j] <= fit.estimates[j].high.value_or(HUGE_VAL);
        }
        alarms += fit.misfit && fit.misfit->significant();
    }
    std::printf("| %s | %d | %.3g, %.3g, %.3g |", label, 2 * repeats, p.U, p.tau_rec, p.tau_facil);
    for (const int times : covered) std::printf(" %.1f |", 100.0 * times / count);
    std::printf(" %.1f |\n", 100.0 * alarms / count);
    // Of 100 experiments, right intervals can hold the truth in as few as 87 by chance.
    const bool full = count >= 1000;
    BOOST_TEST(100 * std::ranges::min(covered) >= (full ? 92 : 87) * count);
    if (full && !may_be_wide) BOOST_TEST(100 * std::ranges::max(covered) <= 98 * count);
    return {25.0 * (covered[0] + covered[1] + covered[2] + covered[3]) / count,
            100.0 * alarms / count};
}

double coverage(const char* label, const Parameters& p, int repeats, Noisy noisy) {
    const Tally tally = study(label, two_trains(p), {p, true_scale}, repeats, noisy, repeats == 1);
    BOOST_TEST(tally.alarms <= 4);
    return tally.covered;
}

double mean_coverage(const char* label, int repeats, Noisy noisy) {
    double sum = 0;
    for (const Parameters& p : {depressing_synapse, mixed_synapse, facilitating_synapse})
        sum += coverage(label, p, repeats, noisy);
    return sum / 3;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(fit_coverage)

BOOST_AUTO_TEST_CASE(with_gaussian_noise) {
    BOOST_TEST(std::abs(mean_coverage("Gaussian", 10, gaussian) - 95) <= 3);
}

BOOST_AUTO_TEST_CASE(with_correlated_noise) {
    BOOST_TEST(std::abs(mean_coverage("correlated", 10, correlated) - 95) <= 3);
}

BOOST_AUTO_TEST_CASE(with_random_release) {
    BOOST_TEST(std::abs(mean_coverage("five sites", 10, five_sites) - 95) <= 3);
}

BOOST_AUTO_TEST_CASE(with_too_few_sweeps_it_errs_on_the_wide_side) {
    BOOST_TEST(coverage("Gaussian", mixed_synapse, 1, gaussian) >= 92);
    BOOST_TEST(coverage("five sites", mixed_synapse, 1, five_sites) >= 92);
}

// The sum of two synapses is none. The truth is then the fit to the means without noise.
// The misfit counts as scatter, so it widens the intervals.
BOOST_AUTO_TEST_CASE(with_a_wrong_model) {
    std::vector<Sweep> exact = two_trains(depressing_synapse);
    const std::vector<Sweep> other = two_trains(facilitating_synapse);
    for (std::size_t k = 0; k < exact.size(); ++k) {
        for (std::size_t j = 0; j < exact[k].responses.size(); ++j)
            exact[k].responses[j].amplitude += 2 * other[k].responses[j].amplitude;
    }
    const Tally tally = study("wrong model", exact, tmgsyn::best_fit(exact), 40, gaussian, true);
    BOOST_TEST(tally.covered >= 92);
    BOOST_TEST(tally.alarms > 90);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace experiments
