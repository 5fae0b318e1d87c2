#include "batch/queue.hpp"

#include <cmath>

namespace tmgsyn::batch {

void StepClock::tick(std::span<double> limits) {
    const double half = half_step;
    double now = t;
    for (double& limit : limits) {
        limit = now + half;
        now = limit + half;
    }
    t = now;
    if (!limits.empty()) passed = limits.back();
}

double StepClock::earliest() const { return passed < 0 ? 0 : std::nextafter(passed, HUGE_VAL); }

void Queue::add(Spikes spikes) {
    drop_taken();
    spikes_.resize(spikes_.size() + spikes.size());
    sort_by(&SynapticSpike::t, spikes, std::span(spikes_).last(spikes.size()), counts_);
    merge_last(spikes.size());
}

void Queue::add_sorted(Spikes spikes) {
    drop_taken();
    spikes_.insert(spikes_.end(), spikes.begin(), spikes.end());
    merge_last(spikes.size());
}

Spikes Queue::take_until(double t) {
    Spikes due = waiting();
    if (!due.empty() && due.back().t > t)
        due = {due.begin(), std::ranges::upper_bound(due, t, {}, &SynapticSpike::t)};
    taken_ += due.size();
    return due;
}

void Queue::drop_taken() {
    if (2 * taken_ < spikes_.size()) return;  // moving the others would cost more than they did
    spikes_.erase(spikes_.begin(), spikes_.begin() + static_cast<std::ptrdiff_t>(taken_));
    taken_ = 0;
}

void Queue::merge_last(std::size_t count) {
    if (count == 0) return;
    const auto middle = spikes_.end() - static_cast<std::ptrdiff_t>(count);
    const auto first =
        std::ranges::upper_bound(spikes_.begin() + static_cast<std::ptrdiff_t>(taken_), middle,
                                 middle->t, {}, &SynapticSpike::t);
    std::inplace_merge(first, middle, spikes_.end(),
                       [](const SynapticSpike& a, const SynapticSpike& b) { return a.t < b.t; });
}

}  // namespace tmgsyn::batch
