// Small problems whose residual vanishes if the model is right, solved to the last digits.
#pragma once

#include <functional>
#include <vector>

namespace tmgsyn::probing {

using Values = std::vector<double>;

// The largest magnitude; NaN if any value is not finite.
double largest(const Values& values);
double rms(const Values& values);

// a + factor b.
Values plus(Values a, double factor, const Values& b);

// The largest difference from factor b, relative to the largest of a. NaN if sizes differ.
double gap(const Values& a, const Values& b, double factor = 1);

struct Combination {
    Values coefficients;  // 0 for a vector that adds nothing to those before it
    Values residual;
};

// The sum of multiples of the basis that is nearest to the target.
Combination combine(std::vector<Values> basis, Values target);

// The minimum of the residual's squares next to `start`, by Levenberg and Marquardt's method.
Values minimise(const std::function<Values(const Values&)>& residual, Values start);

}  // namespace tmgsyn::probing
