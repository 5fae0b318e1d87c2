#include <type_traits>

#include "batch/lanes.hpp"
#include "batch/parallel.hpp"

namespace tmgsyn {
namespace {

template <class Value>
void fill_releases(const Population& population, const Trains& trains, std::span<Value> out,
                   const Execution& execution) {
    using namespace batch;
    check_shape(population, execution);
    check_shape(trains, population.size);
    if (out.size() != trains.times.size()) {
        require::fail("the length of the output", "be " + std::to_string(trains.times.size()),
                      static_cast<double>(out.size()));
    }
    const Kernels& kernels = kernels_for(execution.widest);
    // Several tasks for each thread even out the trains' lengths; a task is worth a thread's start.
    const std::size_t tasks = std::clamp<std::size_t>(
        out.size() / 50'000, 1, execution.threads == 1 ? 1 : 16 * execution.threads);
    parallel_for(tasks, execution.threads, [&](std::size_t task, std::size_t /*worker*/) {
        std::size_t synapse = population.size * task / tasks;
        const std::size_t end = population.size * (task + 1) / tasks;
        const auto next = [&](Job& job) {
            for (; synapse < end && job.count == 0; ++synapse) {
                const Parameters p = parameters_of(population, synapse);
                const std::int64_t first = trains.offsets[synapse];
                job = {p,
                       {.u = p.u0},
                       trains.times.data() + first,
                       static_cast<std::size_t>(trains.offsets[synapse + 1] - first),
                       synapse};
            }
        };
        run_jobs(kernels, next, [&](const Job& job, const Results& results) {
            Value* to = out.data() + (job.times - trains.times.data());
            prefetch(to + results.count, job.count - results.count);
#pragma GCC unroll 8
            for (std::size_t k = 0; k < results.count; ++k) {
                if constexpr (std::is_same_v<Value, Release>) {
                    to[k] = results[k];
                } else {
                    to[k] = results[k].amount();
                }
            }
        });
    });
}

}  // namespace

std::string_view instruction_set(const Execution& execution) {
    return batch::kernels_for(execution.widest).name;
}

void releases(const Population& population, const Trains& trains, std::span<double> out,
              const Execution& execution) {
    fill_releases(population, trains, out, execution);
}

void releases(const Population& population, const Trains& trains, std::span<Release> out,
              const Execution& execution) {
    fill_releases(population, trains, out, execution);
}

}  // namespace tmgsyn
