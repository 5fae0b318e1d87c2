#include "harness/diagnosis/traits.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "system/messages.hpp"

namespace tmgsyn {
namespace {

// A stream that has a spike and a weight.
struct Active {
    const Run& run;
    const Parameters& p;
    const Train& train;
    std::size_t streams;   // of its synapse
    std::size_t synapses;  // of its scenario

    [[nodiscard]] bool repeats() const { return train.arrivals.size() > 1; }
    [[nodiscard]] bool has_interval(double least, double most) const {
        return std::ranges::adjacent_find(train.arrivals, [&](double a, double b) {
                   return b - a >= least && b - a <= most;
               }) != train.arrivals.end();
    }
};

struct Trait {
    std::string_view text;  // completes "all have ..."
    bool (*holds)(const Active&);
};

constexpr auto traits = std::to_array<Trait>({
    {"tau_facil = 0", [](const Active& a) { return a.p.tau_facil == 0; }},
    {"tau_facil above 0", [](const Active& a) { return a.p.tau_facil > 0; }},
    {"tau_facil between 0 and 0.001 ms",
     [](const Active& a) { return a.p.tau_facil > 0 && a.p.tau_facil < 1e-3; }},
    {"tau_facil above 10 s", [](const Active& a) { return a.p.tau_facil > 1e4; }},
    {"tau_rec = 0", [](const Active& a) { return a.p.tau_rec == 0; }},
    {"tau_rec above 10 s", [](const Active& a) { return a.p.tau_rec > 1e4; }},
    {"tau_1 = tau_rec", [](const Active& a) { return a.p.tau_1 == a.p.tau_rec; }},
    {"tau_1 within 2 % of tau_rec",
     [](const Active& a) { return std::abs(a.p.tau_1 - a.p.tau_rec) < 0.02 * a.p.tau_rec; }},
    {"tau_1 above tau_rec", [](const Active& a) { return a.p.tau_1 > a.p.tau_rec; }},
    {"tau_1 below dt", [](const Active& a) { return a.p.tau_1 < a.run.stepping.dt; }},
    {"a tau_1 other than 3 ms", [](const Active& a) { return a.p.tau_1 != Parameters{}.tau_1; }},
    {"a tau_rise", [](const Active& a) { return a.p.tau_rise > 0; }},
    {"U = 0", [](const Active& a) { return a.p.U == 0; }},
    {"U = 1", [](const Active& a) { return a.p.U == 1; }},
    {"u0 above 0", [](const Active& a) { return a.p.u0 > 0; }},
    {"an e other than 0", [](const Active& a) { return a.p.e != 0; }},
    {"a negative weight", [](const Active& a) { return a.train.weight < 0; }},
    {"a spike at t = 0", [](const Active& a) { return a.train.arrivals[0] == 0; }},
    {"a second spike on a stream", [](const Active& a) { return a.repeats(); }},
    {"two spikes at one time on a stream", [](const Active& a) { return a.has_interval(0, 0); }},
    {"two spikes within a step on a stream",
     [](const Active& a) { return a.has_interval(0, a.run.stepping.dt); }},
    {"an interval of a second or more",
     [](const Active& a) { return a.has_interval(1e3, HUGE_VAL); }},
    {"several streams on a synapse", [](const Active& a) { return a.streams > 1; }},
    {"several synapses", [](const Active& a) { return a.synapses > 1; }},
    {"a fixed step", [](const Active& a) { return a.run.method == Method::fixed; }},
    {"the continuous method", [](const Active& a) { return a.run.method == Method::continuous; }},
    {"a dt other than 0.025 ms",
     [](const Active& a) { return a.run.stepping.dt != Stepping{}.dt; }},
    {"secondorder above 0", [](const Active& a) { return a.run.stepping.secondorder > 0; }},
});

bool has_trait(const Scenario& scenario, bool (*holds)(const Active&)) {
    for (const auto& [parameters, streams] : scenario.synapses) {
        for (const Train& train : streams) {
            if (!train.arrivals.empty() && train.weight != 0 &&
                holds(
                    {scenario.run, parameters, train, streams.size(), scenario.synapses.size()})) {
                return true;
            }
        }
    }
    return false;
}

}  // namespace

std::string common_trait(std::span<const Scenario> scenarios, std::span<const Outcome> outcomes) {
    std::vector<const Scenario*> passing, failing, unexplained;
    for (std::size_t k = 0; k < outcomes.size(); ++k) {
        const bool passed = outcomes[k].comparison.passed();
        if (scenarios[k].run.use != Use::plain) continue;  // what sets those apart is no trait
        (passed ? passing : failing).push_back(&scenarios[k]);
        if (!passed && outcomes[k].causes.empty()) unexplained.push_back(&scenarios[k]);
    }
    // A scenario without a response passes whatever the port does, and so lacks everything.
    std::erase_if(passing, [](const Scenario* s) {
        return !has_trait(*s, [](const Active&) { return true; });
    });
    const bool some = !unexplained.empty() && unexplained.size() < failing.size();
    if (some) failing = unexplained;
    if (passing.size() < 2 || failing.empty()) return {};

    std::vector<std::string_view> best;
    std::ptrdiff_t fewest = failing.size() == 1 ? 0 : std::ssize(passing) / 3;
    for (const Trait& trait : traits) {
        const auto has = [&](const Scenario* s) { return has_trait(*s, trait.holds); };
        const std::ptrdiff_t count = std::ranges::count_if(passing, has);
        if (count > fewest || !std::ranges::all_of(failing, has)) continue;
        if (count < fewest) best.clear();
        fewest = count;
        best.push_back(trait.text);
    }
    if (best.empty()) return {};
    return fmt::format(
        "the {}{}: {} {}; of the {} that pass with a response, {}",
        counted(failing.size(), "failing scenario"), some ? " without a cause" : "",
        failing.size() == 1 ? "it has" : "all have", fmt::join(best, ", and "), passing.size(),
        fewest == 0 ? "none does" : fmt::format("only {} {}", fewest, fewest == 1 ? "does" : "do"));
}

}  // namespace tmgsyn
