// Releases to 50 digits, from the differential equations by a matrix exponential. It shares no
// formula with the port, and so has no singularity at tau_1 = tau_rec.
#pragma once

#include <vector>

#include <tmgsyn/parameters.hpp>

std::vector<double> exact_releases(const tmgsyn::Parameters& p, const std::vector<double>& times);
