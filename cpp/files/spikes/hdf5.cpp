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
#include <set>

#include <fmt/format.h>

#include "scenario/limits.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

// The file is sound, and needs more than this HDF5 library has.
struct H5Unsupported {
    std::string reason;
};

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
    if (reason.find("version") != std::string::npos) {
        throw H5Unsupported{
            fmt::format("a later version of HDF5 than our {}.{} wrote it, or it is damaged ({})",
                        H5_VERS_MAJOR, H5_VERS_MINOR, printable(reason.substr(0, 200)))};
    }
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

void h5_require_filters(hid_t data) {
    const H5Handle creation(H5Dget_create_plist(data));
    for (int k = 0; k < H5Pget_nfilters(creation); ++k) {
        std::array<char, 40> name{};
        const H5Z_filter_t filter =
            h5_checked(H5Pget_filter2(creation, static_cast<unsigned>(k), nullptr, nullptr, nullptr,
                                      name.size() - 1, name.data(), nullptr));
        if (H5Zfilter_avail(filter) > 0) continue;
        throw H5Unsupported{
            fmt::format("it is compressed with {} (filter {}), which our HDF5 lacks",
                        cited(name.data()), filter)};
    }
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
        h5_require_filters(data);
        std::vector<double> values(shape[0]);
        h5_checked(H5Dread(data, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
        return values;
    });
}

// Empty unless there are `count` of them. `read` fills a buffer with values of this type.
template <class Read>
std::vector<std::string> h5_texts(hid_t type, hid_t space, std::size_t count, const Read& read) {
    const std::size_t size = H5Tget_size(type);
    std::vector<std::string> texts;
    if (H5Tget_class(type) != H5T_STRING || size > 1000 || count == 0 ||
        H5Sget_simple_extent_npoints(space) != static_cast<hssize_t>(count)) {
        return texts;
    }
    if (H5Tis_variable_str(type) > 0) {
        std::vector<char*> pointers(count);
        h5_checked(read(static_cast<void*>(pointers.data())));
        for (char* text : pointers) {
            texts.emplace_back(text == nullptr ? "" : text);
            H5free_memory(text);
        }
        return texts;
    }
    std::string bytes(count * size, '\0');
    h5_checked(read(bytes.data()));
    for (std::size_t k = 0; k < count; ++k) {
        const std::string_view text = std::string_view(bytes).substr(k * size, size);
        texts.emplace_back(text.substr(0, text.find('\0')));
    }
    return texts;
}

std::vector<std::string> h5_texts_at(hid_t file, const std::string& path, std::size_t count) {
    if (!h5_has(file, path)) return {};
    const H5Handle data(H5Dopen2(file, path.c_str(), H5P_DEFAULT));
    const H5Handle type(H5Dget_type(data));
    return h5_texts(type, H5Handle(H5Dget_space(data)), count, [&](void* buffer) {
        return H5Dread(data, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, buffer);
    });
}

std::string sonata_unit(hid_t file, const std::string& path) {
    if (H5Aexists_by_name(file, path.c_str(), "units", H5P_DEFAULT) <= 0) return "ms";
    const H5Handle attribute(
        H5Aopen_by_name(file, path.c_str(), "units", H5P_DEFAULT, H5P_DEFAULT));
    const H5Handle type(H5Aget_type(attribute));
    const auto texts = h5_texts(type, H5Handle(H5Aget_space(attribute)), 1,
                                [&](void* buffer) { return H5Aread(attribute, type, buffer); });
    if (texts.empty()) throw BadInput(path + ": the attribute units must be one word, such as ms");
    return texts[0];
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
    SpikeSet spikes(options);
    const bool older = h5_has(file, "/spikes/timestamps");
    spikes.format = older ? "SONATA, older form" : "SONATA";
    double held = 0;
    std::string last_name;
    for (const std::string& name :
         older ? std::vector<std::string>{""} : h5_members(file, "/spikes")) {
        SpikeSet::Population& population = spikes.population(name);
        if (!population.chosen) continue;
        const std::string group = older ? "/spikes/" : fmt::format("/spikes/{}/", name);
        const std::string times_path = group + "timestamps";
        const char* const ids_name = h5_has(file, group + "gids") ? "gids" : "node_ids";
        const std::string ids_path = group + ids_name;
        const std::vector<double> times = h5_numbers(file, times_path, held);
        spikes.add_lists(population, times_path, times, ids_path, h5_numbers(file, ids_path));
        if (times.empty()) continue;
        const std::string unit = sonata_unit(file, times_path);
        if (held > 0 && unit != spikes.unit) {
            throw Doubt(fmt::format("its populations have the units {} and {}", spikes.unit, unit),
                        {{{"population", last_name}}, {{"population", name}}}, options);
        }
        spikes.unit = unit;
        last_name = name;
        held += static_cast<double>(times.size());
    }
    return spikes;
}

// The units' times stand one after another; the index has where each unit's end.
SpikeSet nwb_spikes(hid_t file, const ReadOptions& options) {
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
    SpikeSet spikes(options);
    const auto description = h5_texts_at(file, "/session_description", 1);
    const bool by_bmtk = !description.empty() && description[0].starts_with("BMTK ");
    spikes.format = "NWB";
    spikes.unit = by_bmtk ? "ms" : "s";
    if (by_bmtk && options.time_unit.empty()) {
        spikes.warn("NWB asks for s, but BMTK writes ms, and so they were read",
                    {{{"time_unit", "s"}}});
    }
    // Where no id stands twice, populations matter only for choosing one.
    std::vector<std::string> names;
    if (!options.population.empty() || std::set(ids.begin(), ids.end()).size() < ids.size()) {
        names = h5_texts_at(file, "/units/population", ids.size());
    }
    std::set<const SpikeSet::Train*> seen;
    for (std::size_t unit = 0; unit < ids.size(); ++unit) {
        SpikeSet::Population& population = spikes.population(names.empty() ? "" : names[unit]);
        SpikeSet::Train* train =
            located("/units/id", [&] { return &spikes.train(population, ids[unit]); });
        if (train->chosen && !seen.insert(train).second) {
            throw BadInput(fmt::format("/units/id: {} stands twice", ids[unit]));
        }
        auto next = static_cast<std::size_t>(unit == 0 ? 0 : ends[unit - 1]);
        const auto place = [&] { return fmt::format("/units/spike_times[{}]", next); };
        located_lazily(place, [&] {
            for (; static_cast<double>(next) < ends[unit]; ++next)
                spikes.add(*train, times[next], place);
        });
    }
    return spikes;
}

}  // namespace

SpikeSet spikes_in_hdf5(const std::filesystem::path& path, const ReadOptions& options) {
    H5dont_atexit();  // after a damaged file, its exit handler prints a complaint of its own
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    try {
        const H5Handle file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
        if (h5_has(file, "/spikes")) return sonata_spikes(file, options);
        if (h5_has(file, "/units")) return nwb_spikes(file, options);
    } catch (const H5Unsupported& problem) {
        throw BadInput(fmt::format(
            "{}; convert it with: python3 -c 'import sys, h5py; b = h5py.File(sys.argv[2], \"x\"); "
            "h5py.File(sys.argv[1]).visititems(lambda n, d: b.create_dataset(n, data=d[()]).attrs."
            "update((k, d.attrs[k]) for k in d.attrs if k == \"units\") if hasattr(d, \"dtype\") "
            "and "
            "n.startswith((\"spikes\", \"units\", \"session\")) else None)' {} {}",
            problem.reason, shell_word(path.string()), shell_word(path.string() + ".plain.h5")));
    }
    throw BadInput("HDF5 must be SONATA, with the group /spikes, or NWB, with the group /units");
}

}  // namespace tmgsyn

#endif
