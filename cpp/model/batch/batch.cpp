#include <tmgsyn/batch.hpp>

#include <algorithm>
#include <array>
#include <cmath>

#include "batch/arguments.hpp"
#include "batch/group.hpp"
#include "batch/parallel.hpp"
#include "require.hpp"

namespace tmgsyn {

class Batch::State {
public:
    State(const Population& population, const Cell& cell, const Stepping& stepping,
          const Execution& execution)
        : kernels_(batch::kernels_for(execution.widest)),
          cell_(validated(cell)),
          stepping_(validated(stepping)),
          sample_{.v = cell.v_init} {
        batch::check_shape(population, execution);
        members_.reserve(population.size);
        for (std::uint32_t k = 0; k < population.size; ++k) {
            const Parameters p = batch::parameters_of(population, k);
            members_.push_back({p.tau_1,
                                p.tau_rec,
                                p.tau_facil,
                                p.U,
                                population.weight[k],
                                p.e - cell.v_init,
                                {.u = p.u0},
                                k,
                                0});
        }
        for (std::size_t first = 0; first < members_.size(); first += slice_size) {
            const auto slice =
                std::span(members_).subspan(first, std::min(slice_size, members_.size() - first));
            batch::Group::form(slice, stepping.dt, groups_);
        }
        scratch_.resize(std::clamp<std::size_t>(groups_.size(), 1, execution.threads));
        sums_.resize(std::clamp<std::size_t>(groups_.size(), 1, 3 * scratch_.size() - 2));
    }

    void feed(const Trains& trains) {
        batch::check_shape(trains, members_.size());
        const std::size_t parts = trains.times.size() > 100'000 ? scratch_.size() : 1;
        batch::parallel_for(parts, parts, [&](std::size_t part, std::size_t /*worker*/) {
            const std::size_t end = members_.size() * (part + 1) / parts;
            for (std::size_t k = members_.size() * part / parts; k < end; ++k)
                check_train(members_[k], trains);
        });
        for (batch::Group& group : groups_) group.drain(kernels_, trains_);
        trains_ = trains;
    }

    void advance(const SampleArrays& out) {
        const std::size_t steps = out.t.size();
        if (out.g.size() != steps || out.i.size() != steps || out.v.size() != steps) {
            throw BadInput("the arrays for t, g, i and v must have one length");
        }
        // A task is one group in one block. There are no more slots than groups, so a group's last
        // block is merged before its next one starts, and only two blocks are ever open.
        const std::size_t blocks = (steps + block_size - 1) / block_size;
        const std::size_t width = std::max<std::size_t>(groups_.size(), 1);
        const auto open = [&](std::size_t block) {
            if (block < blocks) open_block(block_of(out, block), limits_[block % 2]);
        };
        open(0);
        open(1);
        batch::parallel_in_order(
            blocks * width, steps * members_.size() > 4'000'000 ? scratch_.size() : 1, sums_.size(),
            [&](std::size_t task, std::size_t worker, std::size_t slot) {
                if (groups_.empty()) return;
                groups_[task % width].advance(
                    {kernels_, trains_, limits_[task / width % 2], stepping_.dt}, scratch_[worker],
                    sums_[slot]);
            },
            [&](std::size_t task, std::size_t slot) {
                const SampleArrays part = block_of(out, task / width);
                if (!groups_.empty()) add(sums_[slot], part);
                if ((task + 1) % width != 0) return;
                solve_membrane(part);
                open(task / width + 2);
            });
    }

    [[nodiscard]] const Sample& sample() const { return sample_; }

private:
    // Steps at a time. More would spread the cost of visiting a synapse over more of its spikes,
    // but push the sums out of the cache.
    static constexpr std::size_t block_size = 16384;
    // Synapses are grouped among this many neighbours, which keeps their trains close in memory.
    static constexpr std::size_t slice_size = 10240;

    void check_train(const batch::Member& member, const Trains& trains) const try {
        const std::size_t k = member.synapse;
        double latest = member.state.tsyn;
        if (!trains_.times.empty() && trains_.offsets[k] < trains_.offsets[k + 1]) {
            latest = trains_.times[static_cast<std::size_t>(trains_.offsets[k + 1] - 1)];
        }
        latest = std::max(latest, earliest_);
        const auto count = static_cast<std::size_t>(trains.offsets[k + 1] - trains.offsets[k]);
        require::index("the number of its spikes", count, UINT32_MAX);
        for (const double t :
             trains.times.subspan(static_cast<std::size_t>(trains.offsets[k]), count)) {
            latest = require::not_before(latest, t);
        }
    } catch (const BadInput& error) {
        batch::fail_for(member.synapse, error);
    }

    static SampleArrays block_of(const SampleArrays& out, std::size_t block) {
        const auto part = [first = block * block_size](std::span<double> whole) {
            return whole.subspan(first, std::min(block_size, whole.size() - first));
        };
        return {part(out.t), part(out.g), part(out.i), part(out.v)};
    }

    void open_block(const SampleArrays& out, std::vector<double>& limits) {
        const double half_step = 0.5 * stepping_.dt;
        limits.resize(out.t.size());
        double clock = clock_;
        for (std::size_t n = 0; n < limits.size(); ++n) {
            limits[n] = clock + half_step;
            out.t[n] = clock = limits[n] + half_step;
        }
        clock_ = clock;
        earliest_ = std::nextafter(limits.back(), HUGE_VAL);
        for (const std::span<double> total : {out.g, out.i, out.v}) std::ranges::fill(total, 0);
    }

    // Until the membrane is solved, the output holds the sums of all groups.
    void add(const batch::Sums& sums, const SampleArrays& out) const {
        kernels_.add(sums.g, out.g);
        kernels_.add(sums.ge, out.i);
        kernels_.add(sums.jumps, out.v);
    }

    void solve_membrane(const SampleArrays& out) {
        const double order = stepping_.secondorder == 0 ? 1 : 2;
        const double leak = cell_.leak();
        const double passive = order * cell_.capacitance() / stepping_.dt + leak;
        const double rest = leak * (cell_.e_pas - cell_.v_init);
        double g = sample_.g;
        double v = sample_.v;
        for (std::size_t n = 0; n < out.t.size(); ++n) {
            const double ge = out.i[n];
            g += out.v[n];
            const double gain = order / (passive + g);
            // Only in a cell that rests at 0 mV can this get so small, on its way to subnormals.
            const double offset = std::abs(v - cell_.v_init) < 1e-35 ? 0 : v - cell_.v_init;
            out.i[n] = g * offset - ge;
            v += gain * (rest + ge) - gain * (leak + g) * offset;
            out.v[n] = v;
            g = out.g[n];
        }
        sample_ = {out.t.back(), g, out.i.back(), v};
    }

    const batch::Kernels& kernels_;
    Cell cell_;
    Stepping stepping_;
    Sample sample_;
    Trains trains_;
    std::vector<batch::Member> members_;
    std::vector<batch::Group> groups_;
    std::vector<batch::Sums> sums_;
    std::vector<batch::Scratch> scratch_;        // one for each thread
    std::array<std::vector<double>, 2> limits_;  // of the open blocks
    double clock_ = 0;                           // ms, at the end of the last block that was opened
    double earliest_ = 0;                        // ms: a spike before this has missed its step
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
