// Why two traces differ. A cause is named only if it reproduces the difference.
#pragma once

#include <string>
#include <vector>

#include "scenario/traces.hpp"

namespace tmgsyn {

// Causes that the two traces show by themselves: printed digits, single precision, a factor,
// a shift by one sample. `other` is what the sentences call `right`: "the reference".
std::vector<std::string> diagnose_traces(const Traces& right, const Traces& suspect,
                                         const Tolerance& tolerance, const std::string& other);

// Those, and the known faults. The suspect is the side that departs from the right model.
std::vector<std::string> diagnose(const Scenario& scenario, const Traces& reference,
                                  const Traces& candidate);

// The factor that takes `right` to `suspect` at the peak of `right`, and that as a sentence.
double factor_at_peak(const std::vector<double>& right, const std::vector<double>& suspect);
std::string factor_sentence(const Signal& signal, double factor, const std::string& other);

}  // namespace tmgsyn
