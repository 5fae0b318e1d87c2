// What the reports of a fit share. All is plain text, and names are as in the user's file.
#pragma once

#include <array>

#include "report/fit/fit_report.hpp"

namespace tmgsyn::fit_findings {

using Rows = std::vector<std::vector<std::string>>;  // the first has the titles

// "15 sweeps, 710 responses; sum of squares 261006.896".
std::string summary(const Fit& fit);

// The scale as a NetCon's weight in µS, if the unit allows.
std::optional<Estimate> weight_of(const Fit& fit, const FitSettings& settings);

Rows parameter_rows(const Fit& fit, const FitSettings& settings);
Rows protocol_rows(const Fit& fit);

// What the data cannot tell, what to record next, and whether the model holds.
std::vector<std::string> remarks(const Fit& fit);

struct Paste {
    const char* language;
    std::string lines;
};

std::array<Paste, 3> lines_to_paste(const Fit& fit, const FitSettings& settings);

}  // namespace tmgsyn::fit_findings
