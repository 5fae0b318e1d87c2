// tmgsyn._port: what tmgsyn/port.py calls. nanobind turns BadInput into ValueError.
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include <tmgsyn/synapse.hpp>

#include "engines/port_engine.hpp"
#include "files/scenario_file.hpp"
#include "system/messages.hpp"

namespace nb = nanobind;

namespace tmgsyn {
namespace {

using Times = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

// The array takes the values over without a copy.
template <class T>
nb::object to_numpy(std::vector<T> values) {
    auto held = std::make_unique<std::vector<T>>(std::move(values));
    const nb::capsule owner(held.get(),
                            [](void* p) noexcept { delete static_cast<std::vector<T>*>(p); });
    std::vector<T>& owned = *held.release();
    return nb::ndarray<nb::numpy, T>(owned.data(), {owned.size()}, owner).cast();
}

nb::object train_releases(const Times& ascending, const std::optional<std::string>& preset_name,
                          const nb::dict& settings) {
    Parameters p = preset_name ? preset(*preset_name) : Parameters{};
    for (const auto& [name, member] : net_parameter_fields) {
        const nb::str key(name.data(), name.size());
        if (settings.contains(key)) p.*member = nb::cast<double>(settings[key]);
    }
    Stream stream{.u = validated(p).u0};
    std::vector<double> amounts(ascending.size());
    {
        const nb::gil_scoped_release unlocked;
        for (std::size_t k = 0; k < amounts.size(); ++k) {
            amounts[k] = spike(stream, p, ascending(k)).amount();
        }
    }
    return to_numpy(std::move(amounts));
}

nb::dict columns_of(const std::vector<Event>& events) {
    const auto column = [&](auto value_of) {
        std::vector<decltype(value_of(Event{}))> values;
        values.reserve(events.size());
        for (const Event& event : events) values.push_back(value_of(event));
        return to_numpy(std::move(values));
    };
    nb::dict columns;
    columns["t"] = column([](const Event& e) { return e.arrival.t; });
    columns["synapse"] = column([](const Event& e) { return std::int64_t{e.arrival.synapse}; });
    columns["stream"] = column([](const Event& e) { return std::int64_t{e.arrival.stream}; });
    columns["x"] = column([](const Event& e) { return e.release.x; });
    columns["u"] = column([](const Event& e) { return e.release.u; });
    columns["y"] = column([](const Event& e) { return e.release.y; });
    columns["z"] = column([](const Event& e) { return e.release.z; });
    columns["release"] = column([](const Event& e) { return e.release.amount(); });
    return columns;
}

// Without a text, the scenario is the file at `path`.
nb::tuple simulate(const std::filesystem::path& path, const std::optional<std::string>& text) {
    Traces traces;
    try {
        const nb::gil_scoped_release unlocked;
        traces = PortEngine().run(text ? parse_scenario(*text, path) : read_scenario(path));
    } catch (const BadInput& error) {
        throw BadInput(printable_lines(error.what()));  // Python takes only valid UTF-8
    }
    nb::dict samples;
    for (const Signal& signal : trace_columns) {
        samples[nb::str(signal.name.data(), signal.name.size())] =
            to_numpy(std::move(traces.*signal.values));
    }
    return nb::make_tuple(samples, columns_of(traces.events));
}

}  // namespace
}  // namespace tmgsyn

NB_MODULE(_port, module) {
    module.def("releases", tmgsyn::train_releases, nb::arg(), nb::arg().none(), nb::arg());
    module.def("simulate", tmgsyn::simulate, nb::arg(), nb::arg().none());
}
