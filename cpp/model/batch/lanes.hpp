// Takes ragged trains through the vector kernel, eight at a time.
#pragma once

#include <algorithm>

#include "batch/arguments.hpp"
#include "batch/kernels.hpp"
#include "require.hpp"

namespace tmgsyn::batch {

// Spikes of one stream that are still to be applied.
struct Job {
    Parameters p;
    Stream state;
    const double* times = nullptr;
    std::size_t count = 0;
    std::size_t synapse = 0;  // for errors
    bool scalar = false;      // whether it is left to the scalar path
};

// The releases that a round gave for one job.
struct Results {
    const SpikeTile& tile;
    std::size_t lane;
    std::size_t count;

    Release operator[](std::size_t k) const {
        return {tile.x[k][lane], tile.u[k][lane], tile.y[k][lane], tile.z[k][lane]};
    }
};

// Starts loading what the next round needs of `count` values, while the kernel works on this one.
template <class Value>
void prefetch(const Value* values, std::size_t count) {
    constexpr std::size_t per_line = 64 / sizeof(Value);
    for (std::size_t k = 0; k < std::min(count, SpikeTile::rows + 1); k += per_line)
        __builtin_prefetch(values + k);
}

inline void load_lane(SpikeTile& tile, std::size_t lane, const Job& job, std::size_t rows) {
    tile.tau_1[lane] = job.p.tau_1;
    tile.tau_rec[lane] = job.p.tau_rec;
    tile.tau_facil[lane] = job.p.tau_facil;
    tile.U[lane] = job.p.U;
    tile.y0[lane] = job.state.y;
    tile.z0[lane] = job.state.z;
    tile.u0[lane] = job.state.u;
    tile.t0[lane] = job.state.tsyn;
    const std::size_t count = std::min(job.count, rows);
    tile.count[lane] = static_cast<double>(count);
    std::size_t row = 0;
#pragma GCC unroll 8
    for (; row < count; ++row) tile.t[row][lane] = job.times[row];
    const double last = count > 0 ? job.times[count - 1] : job.state.tsyn;
    for (; row < rows; ++row) tile.t[row][lane] = last;
    prefetch(job.times + count, job.count - count);
}

// The kernel takes time constants below 1e-200 ms for 0, which is right while intervals are longer.
inline bool needs_scalar(const Job& job) {
    const Parameters& p = job.p;
    return near_singular(p) ||
           std::min(p.tau_1 > 0 ? p.tau_1 : 1, p.tau_rec > 0 ? p.tau_rec : 1) < 1e-100;
}

inline void redo_lane(SpikeTile& tile, std::size_t lane, const Job& job, std::size_t count) try {
    Stream state = job.state;
    for (std::size_t row = 0; row < count; ++row) {
        const Release r = spike(state, job.p, require::not_before(state.tsyn, job.times[row]));
        tile.x[row][lane] = r.x;
        tile.u[row][lane] = r.u;
        tile.y[row][lane] = r.y;
        tile.z[row][lane] = r.z;
    }
} catch (const BadInput& error) {
    fail_for(job.synapse, error);
}

// `next(job)` fills in a job with spikes, or leaves it empty when there are no more.
// `take(job, results)` gets them in order: job.state is after them, job.times still at the first.
// What a job gets does not depend on the jobs beside it.
template <class Next, class Take>
void run_jobs(const Kernels& kernels, const Next& next, const Take& take) {
    SpikeTile tile;
    std::array<Job, SpikeTile::lanes> jobs;
    for (;;) {
        std::size_t rows = 0;
        for (Job& job : jobs) {
            if (job.count == 0) {
                next(job);
                job.scalar = needs_scalar(job);
            }
            rows = std::max(rows, std::min(job.count, SpikeTile::rows));
        }
        if (rows == 0) return;
        for (std::size_t lane = 0; lane < jobs.size(); ++lane)
            load_lane(tile, lane, jobs[lane], rows);
        kernels.spike_rows(tile, rows);
        for (std::size_t lane = 0; lane < jobs.size(); ++lane) {
            Job& job = jobs[lane];
            const Results results{tile, lane, std::min(job.count, rows)};
            if (results.count == 0) continue;
            const double last = job.times[results.count - 1];
            if (job.scalar || tile.doubtful[lane] != 0 || !std::isfinite(last))
                redo_lane(tile, lane, job, results.count);
            const Release after = results[results.count - 1];
            job.state = {after.y, after.z, after.u, last};
            take(job, results);
            job.times += results.count;
            job.count -= results.count;
        }
    }
}

}  // namespace tmgsyn::batch
