#include <tmgsyn/batch.hpp>

#include <algorithm>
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
        sums_.resize(2 * scratch_.size() - 1);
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
        for (std::size_t first = 0; first < steps; first += block_size) {
            const auto part = [&](std::span<double> whole) {
                return whole.subspan(first, std::min(block_size, steps - first));
            };
            advance_block({part(out.t), part(out.g), part(out.i), part(out.v)});
        }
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
        if (!limits_.empty()) latest = std::max(latest, std::nextafter(limits_.back(), HUGE_VAL));
        const auto count = static_cast<std::size_t>(trains.offsets[k + 1] - trains.offsets[k]);
        require::index("the number of its spikes", count, UINT32_MAX);
        for (const double t :
             trains.times.subspan(static_cast<std::size_t>(trains.offsets[k]), count)) {
            latest = require::not_before(latest, t);
        }
    } catch (const BadInput& error) {
        batch::fail_for(member.synapse, error);
    }

    void advance_block(const SampleArrays& out) {
        const std::size_t steps = out.t.size();
        const double half_step = 0.5 * stepping_.dt;
        limits_.resize(steps);
        double clock = sample_.t;
        for (std::size_t n = 0; n < steps; ++n) {
            limits_[n] = clock + half_step;
            out.t[n] = clock = limits_[n] + half_step;
        }
        const batch::Block block{kernels_, trains_, limits_, stepping_.dt};
        const bool worth_threads = steps * members_.size() > 4'000'000;
        // Until the membrane is solved, the output holds the sums of all groups.
        for (const std::span<double> total : {out.g, out.i, out.v}) std::ranges::fill(total, 0);
        batch::parallel_in_order(
            groups_.size(), worth_threads ? scratch_.size() : 1, sums_.size(),
            [&](std::size_t group, std::size_t worker, std::size_t slot) {
                groups_[group].advance(block, scratch_[worker], sums_[slot]);
            },
            [&](std::size_t slot) {
                kernels_.add(sums_[slot].g, out.g);
                kernels_.add(sums_[slot].ge, out.i);
                kernels_.add(sums_[slot].jumps, out.v);
            });
        solve_membrane(out);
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
    std::vector<batch::Scratch> scratch_;  // one for each thread
    std::vector<double> limits_;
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
