// tmgsyn._fit: what tmgsyn/fitting.py calls.
#include <array>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "report/fit/fit_report.hpp"

namespace nb = nanobind;

namespace tmgsyn {
namespace {

// A protocol's name, and t, amplitude, sd and count for each stimulus.
using ListedSweep = std::pair<std::string, std::vector<std::array<double, 4>>>;

// The JSON report, the text, and the model's amplitude at each stimulus.
std::tuple<std::string, std::string, std::vector<double>> fit_listed(
    const std::vector<ListedSweep>& listed, const std::map<std::string, double>& values,
    const std::string& unit, std::optional<double> driving_force) {
    std::vector<Sweep> sweeps;
    for (const auto& [protocol, rows] : listed) {
        sweeps.push_back({{}, protocol});
        for (const auto& [t, amplitude, sd, count] : rows)
            sweeps.back().responses.push_back({t, amplitude, sd, count});
    }
    FitReport report{"", FitSettings(values)};
    report.settings.set_unit(unit, driving_force);
    report.fits.push_back({std::nullopt, fit(sweeps, report.settings.held)});
    std::vector<double> fitted;
    for (const Sweep& sweep : sweeps) {
        const std::vector<double> part = fitted_amplitudes(report.fits[0].fit.best, sweep);
        fitted.insert(fitted.end(), part.begin(), part.end());
    }
    return {fit_json(report), fit_text(report.fits[0], report.settings, false), fitted};
}

}  // namespace
}  // namespace tmgsyn

NB_MODULE(_fit, module) {
    module.def("fit", tmgsyn::fit_listed, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(),
               nb::call_guard<nb::gil_scoped_release>());
}
