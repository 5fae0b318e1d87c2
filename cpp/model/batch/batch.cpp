#include <tmgsyn/batch.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "batch/arguments.hpp"
#include "batch/kernels.hpp"
#include "batch/parallel.hpp"
#include "require.hpp"

namespace tmgsyn {
namespace batch {

// Room that a thread reuses, so that the spikes of a long block take none in each slice.
struct Scratch {
    std::vector<SynapticSpike> unsorted;
    Queue queue;
};

// Some neighbouring synapses, and their share of the trains, which it turns into a queue of spikes.
class Slice {
public:
    Slice() = default;
    Slice(Bank bank, std::size_t first) : bank_(std::move(bank)), first_(first) {}

    // Lets go of the trains fed last, and throws unless these may follow them.
    void prepare(const Trains& trains, double earliest, Scratch& scratch) {
        if (!trains_.offsets.empty()) queue_.add(pull(HUGE_VAL, scratch));
        const Trains own = part_of(trains);
        double start = HUGE_VAL;
        few_.clear();
        const bool few = are_few(own);
        for_each_train(own, [&](std::size_t k, std::span<const double> train) {
            check(k, train, earliest);
            for (std::size_t n = 0; few && n < train.size(); ++n) few_.push_back({k, train[n]});
            start = std::min(start, train[0]);
        });
        const Spikes waiting = queue_.waiting();
        for (auto late = waiting.rbegin(); late != waiting.rend() && late->t > start; ++late) {
            const std::span<const double> train = train_of(own, late->synapse);
            if (!train.empty()) check(late->synapse, train.first(1), late->t);
        }
    }

    // Takes the trains that are prepared. A few spikes are queued at once. Many stay where they are
    // until their time comes.
    void feed(const Trains& trains) {
        queue_.add(few_);
        if (are_few(part_of(trains))) return;
        pulled_.assign(bank_.records.size(), 0);
        trains_ = part_of(trains);
        horizon_ = -1;
    }

    // `ahead` is how far, in ms, the trains are worth reading once each has to be looked at.
    void advance(const Kernels& kernels, std::span<const double> limits, double ahead,
                 const Sums& sums, Scratch& scratch) {
        const double end = limits.back();
        if (trains_.offsets.empty() || end <= horizon_) {
            kernels.run(bank_, queue_, limits, sums);
            return;
        }
        scratch.queue.add_sorted(queue_.take_until(HUGE_VAL));
        scratch.queue.add(pull(std::max(end, limits[0] + ahead), scratch));
        kernels.run(bank_, scratch.queue, limits, sums);
        queue_.add_sorted(scratch.queue.take_until(HUGE_VAL));
    }

private:
    static bool are_few(const Trains& trains) {
        return trains.offsets.back() - trains.offsets.front() <= std::ssize(trains.offsets) / 8;
    }

    [[nodiscard]] Trains part_of(const Trains& trains) const {
        return {trains.times, trains.offsets.subspan(first_, bank_.records.size() + 1)};
    }

    static std::span<const double> train_of(const Trains& trains, std::size_t k) {
        return {trains.times.data() + trains.offsets[k],
                trains.times.data() + trains.offsets[k + 1]};
    }

    // Of those that have spikes.
    template <class Visit>
    static void for_each_train(const Trains& trains, const Visit& visit) {
        constexpr std::size_t leap = 16;
        const auto offsets = trains.offsets;
        for (std::size_t k = 0; offsets[k] != offsets.back(); ++k) {
            while (k + leap < offsets.size() && offsets[k + leap] == offsets[k]) k += leap;
            while (offsets[k + 1] == offsets[k]) ++k;
            visit(k, train_of(trains, k));
        }
    }

    void check(std::size_t k, std::span<const double> train, double latest) const try {
        require::index("the number of its spikes", train.size(), UINT32_MAX);
        for (const double t : train) {
            if (!(t >= latest && t < HUGE_VAL)) require::not_before(latest, t);
            latest = t;
        }
    } catch (const BadInput& error) {
        fail_for(first_ + k, error);
    }

    // The spikes of the trains up to a time in ms, without those that it has given before.
    Spikes pull(double until, Scratch& scratch) {
        constexpr std::ptrdiff_t run = 4;
        std::vector<SynapticSpike>& room = scratch.unsorted;
        const double* const times = trains_.times.data();
        const std::int64_t* const offsets = trains_.offsets.data();
        std::size_t count = 0;
        bool more = false;
        for (std::size_t k = 0, size = pulled_.size(); k < size; ++k) {
            const double* const first = times + offsets[k] + pulled_[k];
            const double* const end = times + offsets[k + 1];
            const double* next = first;
            // How many are due cannot be predicted, so a few are copied before they are counted.
            for (std::ptrdiff_t due = run; due == run && next != end; next += due) {
                if (count + run > room.size()) room.resize(2 * count + 4096);
                SynapticSpike* const to = room.data() + count;
                due = 0;
                if (end - next >= run) {
#pragma GCC unroll 4
                    for (std::ptrdiff_t n = 0; n < run; ++n) {
                        to[n] = {k, next[n]};
                        due += next[n] <= until ? 1 : 0;
                    }
                } else {
                    for (; next + due != end && next[due] <= until; ++due) to[due] = {k, next[due]};
                }
                count += static_cast<std::size_t>(due);
            }
            pulled_[k] += static_cast<std::uint32_t>(next - first);
            more |= next != end;
        }
        horizon_ = until;
        if (!more) trains_ = {};
        return Spikes(room).first(count);
    }

    Bank bank_;
    std::size_t first_ = 0;  // of its synapses, in the population
    Queue queue_;
    std::vector<SynapticSpike> few_;     // of the trains that are prepared
    Trains trains_;                      // empty once all their spikes are pulled
    std::vector<std::uint32_t> pulled_;  // from each train
    double horizon_ = 0;                 // ms: all spikes up to here are pulled
};

}  // namespace batch

class Batch::State {
public:
    State(const Population& population, const Cell& cell, const Stepping& stepping,
          const Execution& execution)
        : kernels_(batch::kernels_for(execution.widest)),
          cell_(validated(cell)),
          stepping_(validated(stepping)),
          sample_{.v = cell.v_init},
          clock_{.half_step = 0.5 * stepping.dt},
          size_(population.size) {
        batch::check_shape(population, execution);
        slices_.resize(std::max<std::size_t>((size_ + slice_size - 1) / slice_size, 1));
        scratch_.resize(std::min<std::size_t>(slices_.size(), execution.threads));
        sums_.resize(std::min(slices_.size(), 3 * scratch_.size() - 2));
        batch::parallel_for(
            slices_.size(), scratch_.size(), [&](std::size_t k, std::size_t /*worker*/) {
                const std::size_t first = size_ * k / slices_.size();
                const std::size_t count = size_ * (k + 1) / slices_.size() - first;
                slices_[k] = {{population, first, count, {}, stepping.dt, cell.v_init}, first};
            });
    }

    void feed(const Trains& trains) {
        batch::check_shape(trains, size_);
        const double earliest = clock_.earliest();
        batch::parallel_for(slices_.size(), trains.times.size() > 100'000 ? scratch_.size() : 1,
                            [&](std::size_t k, std::size_t worker) {
                                slices_[k].prepare(trains, earliest, scratch_[worker]);
                            });
        for (batch::Slice& slice : slices_) slice.feed(trains);
    }

    void advance(const SampleArrays& out) {
        const std::size_t steps = out.t.size();
        if (out.g.size() != steps || out.i.size() != steps || out.v.size() != steps) {
            throw BadInput("the arrays for t, g, i and v must have one length");
        }
        // A task is one slice in one block. There are no more slots than slices, so a slice's last
        // block is merged before its next one starts, and only two blocks are ever open.
        const std::size_t blocks = (steps + block_size - 1) / block_size;
        const std::size_t width = slices_.size();
        const auto open = [&](std::size_t block) {
            if (block >= blocks) return;
            limits_[block % 2].resize(block_of(out, block).t.size());
            clock_.tick(limits_[block % 2]);
        };
        open(0);
        open(1);
        batch::parallel_in_order(
            blocks * width, steps * size_ > 20'000'000 ? scratch_.size() : 1, sums_.size(),
            [&](std::size_t task, std::size_t worker, std::size_t slot) {
                const std::vector<double>& limits = limits_[task / width % 2];
                sums_[slot].resize(3 * limits.size());
                double* const g = sums_[slot].data();
                slices_[task % width].advance(kernels_, limits, look_ahead * stepping_.dt,
                                              {g, g + limits.size(), g + 2 * limits.size()},
                                              scratch_[worker]);
            },
            [&](std::size_t task, std::size_t slot) {
                const SampleArrays part = block_of(out, task / width);
                add(sums_[slot], part, task % width == 0);
                if ((task + 1) % width != 0) return;
                solve_membrane(part, limits_[task / width % 2]);
                open(task / width + 2);
            });
    }

    [[nodiscard]] const Sample& sample() const { return sample_; }

private:
    // Steps at a time. More would spread the cost of visiting a train over more of its spikes,
    // but push the sums out of the cache.
    static constexpr std::size_t block_size = 8192;
    static constexpr double look_ahead = 1024;  // steps
    // Threads take whole slices, and each slice steps modes of its own. With this many synapses
    // at 10 Hz, those cost about as much as the spikes.
    static constexpr std::size_t slice_size = 5120;

    static SampleArrays block_of(const SampleArrays& out, std::size_t block) {
        const auto part = [first = block * block_size](std::span<double> whole) {
            return whole.subspan(first, std::min(block_size, whole.size() - first));
        };
        return {part(out.t), part(out.g), part(out.i), part(out.v)};
    }

    // Until the membrane is solved, v and i hold the g and the ge of each step.
    void add(std::span<const double> sums, const SampleArrays& out, bool first) const {
        for (const std::span<double> total : {out.v, out.i, out.g}) {
            if (first) {
                std::ranges::copy(sums.first(total.size()), total.begin());
            } else {
                kernels_.add(sums, total);
            }
            sums = sums.subspan(total.size());
        }
    }

    void solve_membrane(const SampleArrays& out, std::span<const double> limits) {
        const double order = stepping_.secondorder == 0 ? 1 : 2;
        const double leak = cell_.leak();
        const double passive = order * cell_.capacitance() / stepping_.dt + leak;
        const double rest = leak * (cell_.e_pas - cell_.v_init);
        const double origin = cell_.v_init;
        const double half_step = clock_.half_step;
        double v = sample_.v;
        for (std::size_t n = 0; n < out.t.size(); ++n) {
            const double g = out.v[n];
            const double ge = out.i[n];
            const double gain = order / (passive + g);
            double offset = v - origin;
            // Only in a cell that rests at 0 mV can this get so small, on its way to subnormals.
            if (std::abs(offset) < 1e-35) [[unlikely]]
                offset = 0;
            out.t[n] = limits[n] + half_step;
            out.i[n] = g * offset - ge;
            v += gain * (rest + ge) - gain * (leak + g) * offset;
            out.v[n] = v;
        }
        sample_ = {out.t.back(), out.g.back(), out.i.back(), v};
    }

    const batch::Kernels& kernels_;
    Cell cell_;
    Stepping stepping_;
    Sample sample_;
    batch::StepClock clock_;  // at the end of the last block that was opened
    std::size_t size_;
    std::vector<batch::Slice> slices_;
    std::vector<std::vector<double>> sums_;      // of tasks that wait to be merged
    std::vector<batch::Scratch> scratch_;        // one for each thread
    std::array<std::vector<double>, 2> limits_;  // of the open blocks
};

Batch::Batch(const Population& population, const Cell& cell, const Stepping& stepping,
             const Execution& execution)
    : state_(std::make_unique<State>(population, cell, stepping, execution)) {}
Batch::Batch(Batch&&) noexcept = default;
Batch& Batch::operator=(Batch&&) noexcept = default;
Batch::~Batch() = default;

void Batch::feed(const Trains& trains) { state_->feed(trains); }
void Batch::advance(const SampleArrays& out) { state_->advance(out); }
const Sample& Batch::sample() const { return state_->sample(); }

}  // namespace tmgsyn
