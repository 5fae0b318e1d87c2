// Times the library on a workload of workload.py:
//     ours FOLDER scalar|releases|traces|feed|pairs portable|avx2|avx512 THREADS STEPS CHUNK
//     REPEATS
// feed and pairs hand over the spikes of CHUNK steps at a time.
// It leaves the result in FOLDER/result, and prints what it measured as JSON.
#ifdef __APPLE__
#include <malloc/malloc.h>
#else
#include <malloc.h>
#endif

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <numeric>
#include <string>
#include <utility>

#include <tmgsyn/conductances.hpp>

namespace {

template <class Value = double>
std::vector<Value> read_array(const std::filesystem::path& path) {
    std::vector<Value> values(std::filesystem::file_size(path) / sizeof(Value));
    std::ifstream(path, std::ios::binary)
        .read(reinterpret_cast<char*>(values.data()),
              static_cast<std::streamsize>(values.size() * sizeof(Value)));
    return values;
}

#ifdef __APPLE__
std::size_t heap_in_use() { return mstats().bytes_used; }
#else
std::size_t heap_in_use() { return mallinfo2().uordblks + mallinfo2().hblkhd; }
#endif

void scalar_releases(const tmgsyn::Population& all, const tmgsyn::Trains& trains,
                     std::span<double> out) {
    for (std::size_t k = 0; k < all.size; ++k) {
        const tmgsyn::Parameters p{all.e[k],         all.tau_1[k], all.tau_rec[k],
                                   all.tau_facil[k], all.U[k],     all.u0[k]};
        tmgsyn::Stream stream{.u = p.u0};
        for (auto n = static_cast<std::size_t>(trains.offsets[k]);
             n < static_cast<std::size_t>(trains.offsets[k + 1]); ++n) {
            out[n] = tmgsyn::spike(stream, p, trains.times[n]).amount();
        }
    }
}

using Pairs = std::span<const tmgsyn::SynapticSpike>;

std::vector<tmgsyn::SynapticSpike> in_order_of_arrival(const tmgsyn::Trains& trains) {
    std::vector<tmgsyn::SynapticSpike> pairs;
    for (std::size_t k = 0; k + 1 < trains.offsets.size(); ++k) {
        for (std::int64_t n = trains.offsets[k]; n < trains.offsets[k + 1]; ++n)
            pairs.push_back({k, trains.times[static_cast<std::size_t>(n)]});
    }
    std::ranges::stable_sort(pairs, {}, &tmgsyn::SynapticSpike::t);
    return pairs;
}

// Removes those that arrive before the given step.
Pairs take_before(Pairs& pairs, std::size_t step) {
    const double end = static_cast<double>(step) * tmgsyn::Stepping{}.dt;
    std::size_t count = 0;
    while (count < pairs.size() && pairs[count].t < end) ++count;
    return std::exchange(pairs, pairs.subspan(count)).first(count);
}

// The caller has pairs, so making trains of them is part of the cost.
void through_feed(tmgsyn::Batch& batch, std::size_t size, Pairs pairs, std::size_t chunk,
                  const tmgsyn::SampleArrays& out) {
    std::vector<double> times;
    std::vector<double> earlier_times;
    std::vector<std::int64_t> offsets(size + 1);
    std::vector<std::int64_t> earlier_offsets(size + 1);
    for (std::size_t first = 0; first < out.t.size(); first += chunk) {
        times.swap(earlier_times);
        offsets.swap(earlier_offsets);
        const Pairs due = take_before(pairs, first + chunk);
        std::ranges::fill(offsets, 0);
        for (const auto& spike : due) ++offsets[spike.synapse];
        std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
        times.resize(due.size());
        for (std::size_t k = due.size(); k-- > 0;)
            times[static_cast<std::size_t>(--offsets[due[k].synapse])] = due[k].t;
        batch.feed({times, offsets});
        batch.advance({out.t.subspan(first, chunk), out.g.subspan(first, chunk),
                       out.i.subspan(first, chunk), out.v.subspan(first, chunk)});
    }
}

// As a simulator would, with a membrane equation of its own.
void as_pairs(tmgsyn::Conductances& synapses, Pairs pairs, std::size_t chunk,
              std::span<double> out) {
    const tmgsyn::Cell cell;
    const double leak = cell.leak();
    const double passive = cell.capacitance() / tmgsyn::Stepping{}.dt + leak;
    std::vector<double> g(chunk);
    std::vector<double> ge(chunk);
    double v = cell.v_init;
    for (std::size_t first = 0; first < out.size(); first += chunk) {
        synapses.receive(take_before(pairs, first + chunk));
        synapses.advance(g, ge);
        for (std::size_t n = 0; n < chunk; ++n) {
            const double gain = 1 / (passive + g[n]);
            out[first + n] = v += gain * (leak * cell.e_pas + ge[n]) - gain * (leak + g[n]) * v;
        }
    }
}

}  // namespace

int main(int argc, char** argv) try {
    using namespace tmgsyn;
    const std::vector<std::string> arguments(argv, argv + argc);
    const std::filesystem::path folder = arguments.at(1);
    const std::string& work = arguments.at(2);
    const std::string& simd = arguments.at(3);
    const Execution execution{static_cast<unsigned>(std::stoi(arguments.at(4))),
                              simd == "avx512" ? Simd::avx512
                              : simd == "avx2" ? Simd::avx2
                                               : Simd::portable};
    const std::size_t steps = std::stoul(arguments.at(5));
    const std::size_t chunk = std::stoul(arguments.at(6));
    if (chunk == 0 || steps % chunk != 0) throw BadInput("CHUNK must divide STEPS");

    std::vector<std::vector<double>> columns;
    for (const char* name : {"e", "tau_1", "tau_rec", "tau_facil", "U", "u0", "weight", "times"}) {
        columns.push_back(read_array(folder / name));
    }
    const auto offsets = read_array<std::int64_t>(folder / "offsets");
    const Population population{offsets.size() - 1, columns[0], columns[1], columns[2],
                                columns[3],         columns[4], columns[5], columns[6]};
    const Trains trains{columns[7], offsets};
    std::vector<double> result(work == "scalar" || work == "releases" ? trains.times.size()
                                                                      : 4 * steps);
    std::vector<SynapticSpike> pairs;
    if (work == "feed" || work == "pairs") pairs = in_order_of_arrival(trains);
    const auto part = [&](std::size_t k) { return std::span(result).subspan(k * steps, steps); };

    std::size_t bytes = 0;
    std::cout << R"({"seconds": [)";
    for (int left = std::stoi(arguments.at(7)); left > 0; --left) {
        const std::size_t before = heap_in_use();
        const auto start = std::chrono::steady_clock::now();
        if (work == "traces") {
            Batch batch(population, {}, {}, execution);
            batch.feed(trains);
            batch.advance({part(0), part(1), part(2), part(3)});
            bytes = heap_in_use() - before;
        } else if (work == "feed") {
            Batch batch(population, {}, {}, execution);
            through_feed(batch, population.size, pairs, chunk,
                         {part(0), part(1), part(2), part(3)});
        } else if (work == "pairs") {
            Conductances synapses(population, {}, Stepping{}.dt, execution.widest);
            as_pairs(synapses, pairs, chunk, part(3));
        } else if (work == "releases") {
            releases(population, trains, result, execution);
        } else {
            scalar_releases(population, trains, result);
        }
        std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()
                  << (left > 1 ? ", " : "");
    }
    std::cout << R"(], "bytes": )" << bytes << R"(, "version": ")" << instruction_set(execution)
              << "\"}\n";
    std::ofstream(folder / "result", std::ios::binary)
        .write(reinterpret_cast<const char*>(result.data()),
               static_cast<std::streamsize>(result.size() * sizeof(double)));
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
