#include "batch/group.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "batch/lanes.hpp"
#include "decay.hpp"

namespace tmgsyn::batch {
namespace {

constexpr double widest_ratio = 1.6;
// Larger groups would take fewer modes, but leave threads less to share and outgrow the cache.
constexpr std::size_t most_members = 1280;

// Above this, so little of g outlives a step that NEURON's rounding of closing*g shows in it.
// Such a synapse gets a mode of its own, and jumps with the scalar path's bits.
constexpr double fast_closing = 0.99;

double chebyshev_angle(std::size_t k) {
    return (static_cast<double>(k) + 0.5) * std::numbers::pi / mode_count;
}

const ModeValues& barycentric_weights() {
    static const ModeValues weights = [] {
        ModeValues values{};
        for (std::size_t k = 0; k < mode_count; ++k)
            values.of[k] = (k % 2 == 0 ? 1 : -1) * std::sin(chebyshev_angle(k));
        return values;
    }();
    return weights;
}

// The step of the block that takes a spike. dt tells it, unless the spike is so near a limit that
// the rounding of NEURON's clock matters.
class StepFinder {
public:
    explicit StepFinder(const Block& block)
        : limits_(block.limits),
          per_ms_(1 / block.dt),
          doubt_(1e-15 * static_cast<double>(limits_.size() + 4) * (limits_.back() * per_ms_ + 1)) {
    }

    std::uint32_t operator()(double t) const {
        const double place = (t - limits_[0]) * per_ms_ + 1;
        const auto step = static_cast<std::uint32_t>(std::max(place, 0.0));
        if (place - step > doubt_ && place - step < 1 - doubt_) return step;
        return static_cast<std::uint32_t>(std::ranges::lower_bound(limits_, t) - limits_.begin());
    }

private:
    std::span<const double> limits_;
    double per_ms_;
    double doubt_;  // steps: a bound on the clock's drift within the block
};

// A counting sort by step / stride.
void order_deposits(Scratch& scratch, std::size_t steps) {
    scratch.starts.assign(steps / stride + 2, 0);
    for (const Deposit& deposit : scratch.deposits) ++scratch.starts[deposit.step / stride + 1];
    std::partial_sum(scratch.starts.begin(), scratch.starts.end(), scratch.starts.begin());
    scratch.ordered.resize(scratch.deposits.size());
    for (const Deposit& deposit : scratch.deposits)
        scratch.ordered[scratch.starts[deposit.step / stride]++] = deposit;
}

}  // namespace

void Group::form(std::span<Member> members, double dt, std::vector<Group>& groups) {
    std::ranges::sort(members, [](const Member& a, const Member& b) {
        return a.tau_1 != b.tau_1 ? a.tau_1 > b.tau_1 : a.synapse < b.synapse;
    });
    std::vector<double> closings;  // distinct and ascending
    while (!members.empty()) {
        closings.clear();
        std::size_t size = 0;
        for (; size < std::min(members.size(), most_members); ++size) {
            const double closing = closing_per_step(dt, members[size].tau_1);
            if (size > 0 && closing == closings.back()) continue;
            if (closings.size() >= mode_count &&
                closing > std::min(fast_closing, widest_ratio * closings[0]))
                break;
            closings.push_back(closing);
        }
        groups.push_back({members.first(size), closings});
        members = members.subspan(size);
    }
}

Group::Group(std::span<Member> members, std::span<const double> closings)
    : members_(members), interpolated_(closings.size() > mode_count) {
    const double high = std::min(1.0, widest_ratio * closings[0]);
    const double low = high / widest_ratio;
    for (std::size_t k = 0; k < mode_count; ++k) {
        closing_.of[k] = interpolated_
                             ? (high + low) / 2 + (high - low) / 2 * std::cos(chebyshev_angle(k))
                             : closings[std::min(k, closings.size() - 1)];
    }
}

std::uint32_t Group::add_share(double closing, const Kernels& kernels, Scratch& scratch) const {
    ModeValues& share = scratch.shares.emplace_back();
    if (interpolated_) kernels.interpolate(closing_, barycentric_weights(), closing, share);
    if (!interpolated_ || share.of[0] == 0 || std::isnan(share.of[0])) {  // it lies on a mode
        share = {};
        share.of.at(static_cast<std::size_t>(std::ranges::find(closing_.of, closing) -
                                             closing_.of.begin())) = 1;
    }
    return static_cast<std::uint32_t>(scratch.shares.size() - 1);
}

// `start(member)` comes before a member's spikes and gives a tag; `take(member, tag, t, jump)`.
template <class Start, class Take>
void Group::apply_spikes(const Kernels& kernels, const Trains& trains, double until,
                         const Start& start, const Take& take) {
    if (trains.times.empty()) return;
    std::size_t index = 0;
    const auto next = [&](Job& job) {
        for (; index < members_.size() && job.count == 0; ++index) {
            Member& m = members_[index];
            if (index + 8 < members_.size()) {
                const Member& ahead = members_[index + 8];
                __builtin_prefetch(trains.times.data() + trains.offsets[ahead.synapse] +
                                   ahead.applied);
            }
            const double* first = trains.times.data() + trains.offsets[m.synapse] + m.applied;
            const double* end = trains.times.data() + trains.offsets[m.synapse + 1];
            const double* later = std::find_if(first, end, [&](double t) { return t > until; });
            if (later == first) continue;
            job = {{0, m.tau_1, m.tau_rec, m.tau_facil, m.U, 0}, m.state, first,
                   static_cast<std::size_t>(later - first),      index,   start(m)};
            job.scalar = !interpolated_ && closing_.of.back() > fast_closing;
            m.applied += static_cast<std::uint32_t>(job.count);
        }
    };
    run_jobs(kernels, next, [&](const Job& job, const Results& results) {
        Member& m = members_[job.synapse];
        m.state = job.state;
        for (std::size_t k = 0; k < results.count; ++k)
            take(m, job.tag, job.times[k], m.weight * results[k].x * results[k].u);
    });
}

void Group::advance(const Block& block, Scratch& scratch, Sums& sums) {
    sums.jumps.assign(block.limits.size(), 0);
    sums.ge.resize(block.limits.size());
    sums.g.resize(block.limits.size());
    scratch.shares.clear();
    scratch.deposits.clear();
    const StepFinder step_of(block);
    const auto share_of = [&](const Member& m) {
        return add_share(closing_per_step(block.dt, m.tau_1), block.kernels, scratch);
    };
    const auto deposit = [&](const Member& m, std::size_t share, double t, double jump) {
        scratch.deposits.push_back(
            {step_of(t), static_cast<std::uint32_t>(share), jump, jump * m.drive});
    };
    for (; !held_.empty() && held_.back().t <= block.limits.back(); held_.pop_back()) {
        const auto& [t, jump, member] = held_.back();
        deposit(*member, share_of(*member), t, jump);
    }
    apply_spikes(block.kernels, block.trains, block.limits.back(), share_of, deposit);
    order_deposits(scratch, block.limits.size());
    for (const Deposit& d : scratch.ordered) sums.jumps[d.step] += d.g;
    block.kernels.run_modes(modes_, {closing_, scratch.shares, scratch.ordered, sums.ge, sums.g});
}

void Group::drain(const Kernels& kernels, const Trains& trains) {
    apply_spikes(
        kernels, trains, HUGE_VAL, [](const Member&) { return std::size_t{0}; },
        [&](const Member& m, std::size_t, double t, double jump) {
            held_.push_back({t, jump, &m});
        });
    std::ranges::sort(held_, std::greater(), &Held::t);
    for (Member& m : members_) m.applied = 0;
}

}  // namespace tmgsyn::batch
