#include "harness/shrink.hpp"

#include <algorithm>
#include <cmath>

namespace tmgsyn {
namespace {

struct Shrinker {
    Scenario best;
    double failing_at;
    const FailureTime& failure;
    std::chrono::steady_clock::time_point deadline;
    bool changed = false;

    [[nodiscard]] bool expired() const { return std::chrono::steady_clock::now() > deadline; }

    // Keeps the edit if the scenario still fails with it.
    bool attempt(const std::function<void(Scenario&)>& edit) {
        if (expired()) return false;
        Scenario trial = best;
        edit(trial);
        const std::optional<double> t = trial.synapses.empty() ? std::nullopt : failure(trial);
        if (!t) return false;
        best = std::move(trial);
        failing_at = *t;
        return changed = true;
    }

    // Delta debugging on the list that `part` selects: removes halves, then quarters, and so on.
    template <class Part>
    void thin(const Part& part) {
        for (auto run = std::ssize(part(best)); run > 0; run = run == 1 ? 0 : (run + 1) / 2) {
            for (std::ptrdiff_t from = 0; from < std::ssize(part(best)) && !expired();) {
                const bool removed = attempt([&](Scenario& trial) {
                    auto& list = part(trial);
                    list.erase(list.begin() + from,
                               list.begin() + std::min(from + run, std::ssize(list)));
                });
                if (!removed) from += run;
            }
        }
    }

    // Moves every spike `shift` ms earlier and ends the run at `tstop`.
    static void retime(Scenario& scenario, double shift, double tstop) {
        scenario.run.tstop = tstop;
        for (SynapseInput& synapse : scenario.synapses) {
            for (Train& train : synapse.streams) {
                for (double& t : train.arrivals) t -= shift;
                std::erase_if(train.arrivals, [&](double t) { return t > tstop; });
            }
        }
    }

    // Whole ms, where the step allows, keep the file easy to read.
    void shorten() {
        const double dt = best.run.stepping.dt;
        const double end = std::ceil(failing_at + 10 * dt);
        if (end < best.run.tstop) attempt([&](Scenario& trial) { retime(trial, 0, end); });
        const std::vector<Arrival> arrivals = delivery_order(best);
        const double idle = arrivals.empty() ? 0 : std::floor(arrivals.front().t - 2 * dt);
        if (idle > 1000 * dt)
            attempt([&](Scenario& trial) { retime(trial, idle, trial.run.tstop - idle); });
    }

    void pass() {
        shorten();
        thin([](Scenario & s) -> auto& { return s.synapses; });
        for (std::size_t k = 0; k < best.synapses.size(); ++k) {
            thin([&](Scenario & s) -> auto& { return s.synapses[k].streams; });
            for (std::size_t n = 0; n < best.synapses[k].streams.size(); ++n) {
                thin([&](Scenario & s) -> auto& { return s.synapses[k].streams[n].arrivals; });
            }
        }
        if (best.cell != Cell{}) attempt([](Scenario& trial) { trial.cell = {}; });
    }
};

}  // namespace

Scenario shrink(Scenario scenario, double failing_at, const FailureTime& failure,
                std::chrono::steady_clock::time_point deadline) {
    Shrinker shrinker{std::move(scenario), failing_at, failure, deadline};
    do {
        shrinker.changed = false;
        shrinker.pass();
    } while (shrinker.changed);
    return std::move(shrinker.best);
}

}  // namespace tmgsyn
