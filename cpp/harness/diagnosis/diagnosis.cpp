#include "harness/diagnosis/diagnosis.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include <fmt/format.h>

#include "harness/comparison.hpp"
#include "harness/diagnosis/faults.hpp"

namespace tmgsyn {
namespace {

// Tries faulty ports against the traces of the suspect.
class Trial {
public:
    Trial(const Scenario& scenario, const Traces& right, const Traces& suspect)
        : scenario_(scenario), suspect_(suspect) {
        // A gross fault magnifies rounding, so it is enough to explain all but a millionth of it.
        for (std::size_t n = 0; n < trace_columns.size(); ++n) {
            const Signal& signal = trace_columns[n];
            const std::vector<double>& expected = right.*signal.values;
            const std::vector<double>& actual = suspect.*signal.values;
            allowed_[n] = allowed_error(signal, suspect, scenario.tolerance);
            for (std::size_t k = 0; k < std::min(expected.size(), actual.size()); ++k) {
                const double error = std::abs(actual[k] - expected[k]);
                if (std::isfinite(error)) allowed_[n] = std::max(allowed_[n], 1e-6 * error);
            }
        }
    }

    [[nodiscard]] bool reproduces(Fault fault, double scale = 1) const {
        std::size_t k = 0;
        return run_faulty(scenario_, fault, scale, [&](const Sample& sample) {
            const std::array<double, 4> model{sample.t, sample.g, sample.i, sample.v};
            for (std::size_t n = 0; n < model.size(); ++n) {
                const std::vector<double>& values = suspect_.*trace_columns[n].values;
                if (values.empty() || (!std::isfinite(values[k]) && !std::isfinite(model[n])))
                    continue;
                if (!(std::abs(values[k] - model[n]) <= allowed_[n])) return false;
            }
            ++k;
            return true;
        });
    }

private:
    const Scenario& scenario_;
    const Traces& suspect_;
    std::array<double, 4> allowed_{};
};

}  // namespace

std::vector<std::string> diagnose(const Scenario& scenario, const Traces& reference,
                                  const Traces& candidate) {
    if (reference.t.size() != candidate.t.size()) return {};
    const bool mechanism = Trial(scenario, reference, candidate).reproduces(Fault::none);
    const Traces& right = mechanism ? candidate : reference;
    const Traces& suspect = mechanism ? reference : candidate;
    const std::string other = mechanism ? "the port's" : "the reference";
    const Trial trial(scenario, right, suspect);
    if (mechanism && trial.reproduces(Fault::none)) return {};  // only y, z or u differ

    std::vector<std::string> causes;
    for (const auto& [fault, does] : known_faults()) {
        const std::string cause =
            fmt::format("matches a {} that {}", mechanism ? "mechanism" : "port", does);
        if (std::ranges::find(causes, cause) == causes.end() && trial.reproduces(fault))
            causes.push_back(cause);
    }
    // A factor on g reaches v too, where it is no longer a factor.
    const double factor =
        right.g.empty() || suspect.g.empty() ? 1 : factor_at_peak(right.g, suspect.g);
    if (factor != 1 && std::isfinite(factor) && trial.reproduces(Fault::none, factor)) {
        causes.push_back(factor_sentence(signals[0], factor, other));
    } else {
        std::ranges::copy(diagnose_traces(right, suspect, scenario.tolerance, other),
                          std::back_inserter(causes));
    }
    return causes;
}

}  // namespace tmgsyn
