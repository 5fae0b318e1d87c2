// tmgsyn._batch: what tmgsyn/batch.py calls. Trains and results are viewed, never copied.
#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>

#include <tmgsyn/conductances.hpp>

#include "system/messages.hpp"

namespace nb = nanobind;

namespace tmgsyn {
namespace {

template <class T>
using Array = nb::ndarray<T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Columns = std::map<std::string, Array<const double>>;

template <class T>
std::span<T> view(const Array<T>& array) {
    return {array.data(), array.size()};
}

// An array of one value serves all synapses; what is not given is the preset's.
Population population_of(std::size_t size, const std::string& preset_name, const Columns& columns) {
    const Parameters p = preset(preset_name);
    const auto column = [&](const char* name, Column otherwise) {
        const auto found = columns.find(name);
        if (found == columns.end()) return otherwise;
        return found->second.size() == 1 ? Column(found->second(0)) : Column(view(found->second));
    };
    return {size,
            column("e", p.e),
            column("tau_1", p.tau_1),
            column("tau_rec", p.tau_rec),
            column("tau_facil", p.tau_facil),
            column("U", p.U),
            column("u0", p.u0),
            column("weight", Population{}.weight),
            column("tau_rise", p.tau_rise),
            column("tau_decay", p.tau_decay)};
}

Cell cell_of(const std::map<std::string, double>& values) {
    std::vector<std::string_view> known(cell_fields.size());
    std::ranges::transform(cell_fields, known.begin(), &Field<Cell>::name);
    Cell cell;
    for (const auto& [name, value] : values) {
        const auto* field = std::ranges::find(cell_fields, name, &Field<Cell>::name);
        if (field == cell_fields.end()) throw BadInput(unknown_name("key of cell", name, known));
        cell.*field->member = value;
    }
    return cell;
}

template <class Index>
Index index_of(const char* name, std::int64_t value) {
    if (!std::in_range<Index>(value))
        throw BadInput(name + (" is out of range: " + std::to_string(value)));
    return static_cast<Index>(value);
}

void bind_conductances(nb::module_& module) {
    using Indices = Array<const std::int64_t>;
    using Sums = nb::ndarray<double, nb::ndim<3>, nb::c_contig, nb::device::cpu>;
    const nb::call_guard<nb::gil_scoped_release> unlocked;
    nb::class_<Conductances>(module, "Conductances")
        .def(
            "__init__",
            [](Conductances* self, std::size_t size, const std::string& preset_name,
               const Columns& columns, std::size_t cells, const Indices& targets, double dt) {
                std::vector<std::uint32_t> narrow;
                for (const std::int64_t target : view(targets))
                    narrow.push_back(index_of<std::uint32_t>("a target", target));
                new (self)
                    Conductances(population_of(size, preset_name, columns), {cells, narrow}, dt);
            },
            unlocked)
        .def(
            "receive",
            [](Conductances& self, const Indices& synapses, const Array<const double>& times) {
                if (synapses.size() != times.size())
                    throw BadInput("synapses and times must have one length");
                std::vector<SynapticSpike> spikes(times.size());
                for (std::size_t k = 0; k < spikes.size(); ++k)
                    spikes[k] = {index_of<std::uint64_t>("a synapse", synapses(k)), times(k)};
                self.receive(spikes);
            },
            unlocked)
        .def(
            "advance",
            [](Conductances& self, const Sums& out) {
                const std::span<double> both(out.data(), out.size());
                self.advance(both.first(both.size() / 2), both.last(both.size() / 2));
            },
            nb::arg().noconvert(), unlocked)
        .def("time", &Conductances::time)
        .def("save",
             [](const Conductances& self) {
                 const std::vector<std::byte> saved = self.save();
                 return nb::bytes(saved.data(), saved.size());
             })
        .def("restore", [](Conductances& self, const nb::bytes& saved) {
            self.restore(std::as_bytes(std::span(saved.c_str(), saved.size())));
        });
}

void bind_batch(nb::module_& module) {
    using Offsets = Array<const std::int64_t>;
    const nb::call_guard<nb::gil_scoped_release> unlocked;
    module.def("instruction_set", [] { return instruction_set(); });
    module.def(
        "releases",
        [](const Array<const double>& times, const Offsets& offsets, const std::string& preset_name,
           const Columns& columns, const Array<double>& out, unsigned threads) {
            const std::size_t size = std::max<std::size_t>(offsets.size(), 1) - 1;
            releases(population_of(size, preset_name, columns), {view(times), view(offsets)},
                     view(out), {threads});
        },
        unlocked);
    nb::class_<Batch>(module, "Batch")
        .def(
            "__init__",
            [](Batch* self, std::size_t size, const std::string& preset_name,
               const Columns& columns, const std::map<std::string, double>& cell, double dt,
               int secondorder, unsigned threads) {
                new (self) Batch(population_of(size, preset_name, columns), cell_of(cell),
                                 {dt, secondorder}, {threads});
            },
            unlocked)
        .def(
            "feed",
            [](Batch& self, const Array<const double>& times, const Offsets& offsets) {
                self.feed({view(times), view(offsets)});
            },
            nb::arg().noconvert(), nb::arg().noconvert(), unlocked)
        .def(
            "advance",
            [](Batch& self, const std::array<Array<double>, 4>& out) {
                self.advance({view(out[0]), view(out[1]), view(out[2]), view(out[3])});
            },
            nb::arg().noconvert(), unlocked);
}

}  // namespace
}  // namespace tmgsyn

NB_MODULE(_batch, module) {
    tmgsyn::bind_batch(module);
    tmgsyn::bind_conductances(module);
}
