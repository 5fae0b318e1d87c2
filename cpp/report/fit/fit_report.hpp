// The reports of `tmgsyn fit`. docs/fit.md describes them.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include <tmgsyn/fit.hpp>

namespace tmgsyn {

// What the user states beside the data. Mistakes are BadInput.
struct FitSettings {
    explicit FitSettings(const std::map<std::string, double>& values);
    void set_unit(const std::string& name, std::optional<double> driving_force);

    Held held;
    // They have no bearing on amplitudes, and only go into the lines to paste.
    std::optional<double> e;
    std::optional<double> tau_rise;
    std::optional<double> tau_decay;
    std::string unit;                   // of the amplitudes; may be empty
    std::optional<double> conductance;  // µS for one of that unit
};

struct CellFit {
    std::optional<std::string> cell;
    Fit fit;
};

struct RefusedCell {
    std::string cell;
    std::string reason;
};

struct FitReport {
    std::string source;
    FitSettings settings;
    std::vector<CellFit> fits{};
    std::vector<RefusedCell> refused{};
};

std::string fit_text(const CellFit& result, const FitSettings& settings, bool with_lines_to_paste);
std::string fit_json(const FitReport& report);
std::string fit_html(const FitReport& report);

}  // namespace tmgsyn
