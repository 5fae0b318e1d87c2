// Times the library on a workload of workload.py:
//     ours FOLDER scalar|releases|traces portable|avx2|avx512 THREADS STEPS REPEATS
// It leaves the result in FOLDER/result, and prints what it measured as JSON.
#include <malloc.h>

#include <chrono>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <string>

#include <tmgsyn/batch.hpp>

namespace {

template <class Value = double>
std::vector<Value> read_array(const std::filesystem::path& path) {
    std::vector<Value> values(std::filesystem::file_size(path) / sizeof(Value));
    std::ifstream(path, std::ios::binary)
        .read(reinterpret_cast<char*>(values.data()),
              static_cast<std::streamsize>(values.size() * sizeof(Value)));
    return values;
}

std::size_t heap_in_use() { return mallinfo2().uordblks + mallinfo2().hblkhd; }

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

    std::vector<std::vector<double>> columns;
    for (const char* name : {"e", "tau_1", "tau_rec", "tau_facil", "U", "u0", "weight", "times"}) {
        columns.push_back(read_array(folder / name));
    }
    const auto offsets = read_array<std::int64_t>(folder / "offsets");
    const Population population{offsets.size() - 1, columns[0], columns[1], columns[2],
                                columns[3],         columns[4], columns[5], columns[6]};
    const Trains trains{columns[7], offsets};
    std::vector<double> result(work == "traces" ? 4 * steps : trains.times.size());
    const auto part = [&](std::size_t k) { return std::span(result).subspan(k * steps, steps); };

    std::size_t bytes = 0;
    std::cout << R"({"seconds": [)";
    for (int left = std::stoi(arguments.at(6)); left > 0; --left) {
        const std::size_t before = heap_in_use();
        const auto start = std::chrono::steady_clock::now();
        if (work == "traces") {
            Batch batch(population, {}, {}, execution);
            batch.feed(trains);
            batch.advance({part(0), part(1), part(2), part(3)});
            bytes = heap_in_use() - before;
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
