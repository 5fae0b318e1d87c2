// SONATA and NWB.
#include "files/spikes/formats.hpp"

#include <tmgsyn/error.hpp>

#ifndef TMGSYN_HAS_HDF5

namespace tmgsyn {

SpikeSet spikes_in_hdf5(const std::filesystem::path& /*path*/, const ReadOptions& /*options*/) {
    throw BadInput(
        "this is HDF5 (SONATA or NWB), and tmgsyn was built without it; install the library "
        "(Debian: libhdf5-dev) and build again with -DTMGSYN_HDF5=ON");
}

}  // namespace tmgsyn

#else

#include <hdf5.h>

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "scenario/limits.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

// Passes a result through, or throws with the library's innermost reason.
template <class Result>
Result h5_checked(Result result) {
    if (result >= 0) return result;
    std::string reason;
    const auto keep = [](unsigned depth, const H5E_error2_t* error, void* target) {
        if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(target) = error->desc;
        return 0;
    };
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep, &reason);
    throw BadInput("cannot read it as HDF5: " + printable(reason.substr(0, 200)));
}

class H5Handle {
public:
    explicit H5Handle(hid_t id) : id_(h5_checked(id)) {}
    ~H5Handle() { H5Idec_ref(id_); }
    H5Handle(const H5Handle&) = delete;
    H5Handle& operator=(const H5Handle&) = delete;
    operator hid_t() const { return id_; }

private:
    hid_t id_;
};

bool h5_has(hid_t file, const std::string& path) {
    return H5Lexists(file, path.c_str(), H5P_DEFAULT) > 0;
}

// Parts that were never written would read as zeros, and so as spikes at t = 0.
bool h5_written(hid_t data, hid_t space, hsize_t count) {
    const H5Handle creation(H5Dget_create_plist(data));
    const H5D_layout_t layout = H5Pget_layout(creation);
    if (layout != H5D_CHUNKED) return layout == H5D_VIRTUAL || H5Dget_storage_size(data) > 0;
    std::array<hsize_t, 2> chunk{};
    hsize_t stored = 0;
    h5_checked(H5Pget_chunk(creation, 2, chunk.data()));
    h5_checked(H5Dget_num_chunks(data, space, &stored));
    return static_cast<double>(stored) * static_cast<double>(chunk[0]) >=
           static_cast<double>(count);
}

// `held` values have been read from the file before.
std::vector<double> h5_numbers(hid_t file, const std::string& path, double held = 0) {
    if (!h5_has(file, path)) throw BadInput(path + " is missing");
    return located(path, [&] {
        const H5Handle data(H5Dopen2(file, path.c_str(), H5P_DEFAULT));
        const H5Handle space(H5Dget_space(data));
        const H5T_class_t kind = H5Tget_class(H5Handle(H5Dget_type(data)));
        const int rank = H5Sget_simple_extent_ndims(space);
        std::array<hsize_t, 2> shape{0, 1};
        if (rank == 1 || rank == 2)
            h5_checked(H5Sget_simple_extent_dims(space, shape.data(), nullptr));
        if ((kind != H5T_FLOAT && kind != H5T_INTEGER) || rank < 1 || rank > 2 || shape[1] != 1) {
            throw BadInput("it must be a list of numbers");
        }
        limits::check("values", held + static_cast<double>(shape[0]), limits::spikes);
        if (shape[0] == 0) return std::vector<double>();
        if (!h5_written(data, space, shape[0])) {
            throw BadInput(
                fmt::format("it declares {} values, and not all were written", shape[0]));
        }
        std::vector<double> values(shape[0]);
        h5_checked(H5Dread(data, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
        return values;
    });
}

std::string sonata_unit(hid_t file, const std::string& path) {
    if (H5Aexists_by_name(file, path.c_str(), "units", H5P_DEFAULT) <= 0) return "ms";
    const H5Handle attribute(
        H5Aopen_by_name(file, path.c_str(), "units", H5P_DEFAULT, H5P_DEFAULT));
    const H5Handle type(H5Aget_type(attribute));
    if (H5Tget_class(type) != H5T_STRING || H5Tget_size(type) > 100 ||
        H5Sget_simple_extent_npoints(H5Handle(H5Aget_space(attribute))) != 1) {
        throw BadInput(path + ": the attribute units must be one word, such as ms");
    }
    if (H5Tis_variable_str(type) <= 0) {
        std::array<char, 101> text{};
        h5_checked(H5Aread(attribute, type, text.data()));
        return text.data();
    }
    char* text = nullptr;
    h5_checked(H5Aread(attribute, type, static_cast<void*>(&text)));
    std::string unit = text == nullptr ? "" : text;
    H5free_memory(text);
    return unit;
}

std::vector<std::string> h5_members(hid_t file, const char* group) {
    std::vector<std::string> names;
    const auto keep = [](hid_t, const char* name, const H5L_info_t*, void* target) {
        static_cast<std::vector<std::string>*>(target)->emplace_back(name);
        return 0;
    };
    h5_checked(H5Literate_by_name(file, group, H5_INDEX_NAME, H5_ITER_INC, nullptr, keep, &names,
                                  H5P_DEFAULT));
    return names;
}

SpikeSet sonata_spikes(hid_t file, const ReadOptions& options) {
    SpikeSet spikes;
    const bool older = h5_has(file, "/spikes/timestamps");
    spikes.format = older ? "SONATA, older form" : "SONATA";
    double held = 0;
    for (const std::string& name :
         older ? std::vector<std::string>{""} : h5_members(file, "/spikes")) {
        SpikeSet::Population& population = spikes.populations[name];
        if (!options.population.empty() && name != options.population) continue;
        const std::string group = older ? "/spikes/" : fmt::format("/spikes/{}/", name);
        const std::string times_path = group + "timestamps";
        const char* const ids_name = h5_has(file, group + "gids") ? "gids" : "node_ids";
        const std::string ids_path = group + ids_name;
        const std::vector<double> times = h5_numbers(file, times_path, held);
        spikes.add_lists(population, times_path, times, ids_path, h5_numbers(file, ids_path));
        if (times.empty()) continue;
        const std::string unit = sonata_unit(file, times_path);
        if (held > 0 && unit != spikes.unit) {
            throw BadInput(
                fmt::format("its populations have the units {} and {}; choose one with {}",
                            spikes.unit, unit, options.spelled("population", name)));
        }
        spikes.unit = unit;
        held += static_cast<double>(times.size());
    }
    return spikes;
}

// The units' times stand one after another; the index has where each unit's end.
SpikeSet nwb_spikes(hid_t file) {
    const std::vector<double> times = h5_numbers(file, "/units/spike_times");
    const std::vector<double> ends = h5_numbers(file, "/units/spike_times_index");
    const std::vector<double> ids = h5_numbers(file, "/units/id");
    const auto total = static_cast<double>(times.size());
    if (ends.size() != ids.size() || (ends.empty() ? 0 : ends.back()) != total ||
        !std::ranges::all_of(ends, is_whole) || !std::ranges::is_sorted(ends)) {
        throw BadInput(fmt::format(
            "/units/spike_times_index must have one value for each of the {}, ascending to {}",
            counted(ids.size(), "id"), times.size()));
    }
    SpikeSet spikes;
    spikes.format = "NWB";
    spikes.unit = "s";
    SpikeSet::Population& all = spikes.populations[""];
    std::size_t next = 0;
    for (std::size_t unit = 0; unit < ids.size(); ++unit) {
        std::vector<double>* train =
            located("/units/id", [&] { return &spikes.train(all, ids[unit]); });
        if (all.size() <= unit)
            throw BadInput(fmt::format("/units/id: {} stands twice", ids[unit]));
        located_lazily([&] { return fmt::format("/units/spike_times[{}]", next); },
                       [&] {
                           for (; static_cast<double>(next) < ends[unit]; ++next)
                               spikes.add(*train, times[next]);
                       });
    }
    return spikes;
}

}  // namespace

SpikeSet spikes_in_hdf5(const std::filesystem::path& path, const ReadOptions& options) {
    H5dont_atexit();  // after a damaged file, its exit handler prints a complaint of its own
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    const H5Handle file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
    if (h5_has(file, "/spikes")) return sonata_spikes(file, options);
    if (h5_has(file, "/units")) return nwb_spikes(file);
    throw BadInput("HDF5 must be SONATA, with the group /spikes, or NWB, with the group /units");
}

}  // namespace tmgsyn

#endif
