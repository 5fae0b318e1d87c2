#include <algorithm>
#include <cmath>
#include <utility>

#include "files/text/columns.hpp"
#include "model/require.hpp"
#include "report/fit/fit_report.hpp"
#include "system/messages.hpp"

namespace tmgsyn {

FitSettings::FitSettings(const std::map<std::string, double>& values) {
    std::map<std::string, double> left = values;
    std::vector<std::string_view> known;
    const auto take = [&](const char* name) {
        known.emplace_back(name);
        const auto entry = left.extract(name);
        return entry ? std::optional(entry.mapped()) : std::nullopt;
    };
    held = {take("U"), take("tau_rec"), take("tau_facil"), take("scale"),
            take("tau_1").value_or(held.tau_1)};
    e = take("e");
    tau_rise = take("tau_rise");
    tau_decay = take("tau_decay");
    if (!left.empty()) throw BadInput(unknown_name("parameter", left.begin()->first, known));
    if (held.tau_1 == 0 && !tau_decay) tau_decay = Parameters{}.tau_1;
    validated({.e = e.value_or(0),
               .tau_1 = held.tau_1,
               .tau_rec = held.tau_rec.value_or(0),
               .tau_facil = held.tau_facil.value_or(0),
               .U = held.U.value_or(0),
               .tau_rise = tau_rise.value_or(0),
               .tau_decay = tau_decay.value_or(0)});
}

void FitSettings::set_unit(const std::string& name, std::optional<double> driving_force) {
    unit = name;
    // To the table reader, seconds and siemens are one.
    if (unit.ends_with('S') && is_time_unit(unit)) {
        conductance = times_ten_to(1, power_between(unit, "µS"));
    } else if (driving_force) {
        const double size =
            require::positive("the size of the driving force", std::abs(*driving_force));
        if (unit.empty())
            throw BadInput("a driving force needs the unit of the amplitudes, such as pA or nA");
        conductance = located("a driving force needs currents",
                              [&] { return times_ten_to(1, power_between(unit, "nA")) / size; });
    }
}

}  // namespace tmgsyn
