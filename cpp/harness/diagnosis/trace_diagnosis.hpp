// Causes that two traces show by themselves, without their scenario.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/comparison.hpp"

namespace tmgsyn {

struct TraceCause {
    std::string text;
    std::string claim;  // the part that every other response must bear out: a factor, a shift
    bool of_the_clock = true;
};

// Printed digits, single precision, a factor, a shift by one sample, or a jump that a sample holds
// early. `other` is what the sentences call `right`: "the reference".
std::optional<TraceCause> diagnose_traces(const Traces& right, const Traces& suspect,
                                          const Tolerance& tolerance, const std::string& other);

// "single precision", or that or short printing; empty for values with all of a double's digits.
std::string limited_precision(const std::vector<double>& values);

// The most that printing can have changed one of these values by, over their peak.
double printing_error(const std::vector<double>& values);

// The factor that takes `right` to `suspect` at the peak of `right`, and that as a sentence.
double factor_at_peak(const std::vector<double>& right, const std::vector<double>& suspect);
std::string factor_sentence(const Signal& signal, double factor, const std::string& other);

}  // namespace tmgsyn
