// When spikes are due: NEURON's clock, and the spikes that wait for it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include <tmgsyn/conductances.hpp>

namespace tmgsyn::batch {

using Spikes = std::span<const SynapticSpike>;

// A stable sort by a finite key, in linear time unless the keys crowd. `counts` is room to work.
template <class Item>
void sort_by(double Item::*key, std::span<const Item> from, std::span<Item> to,
             std::vector<std::uint32_t>& counts) {
    if (from.empty()) return;
    double low = from[0].*key;
    double high = low;
    for (const Item& item : from) {
        low = std::min(low, item.*key);
        high = std::max(high, item.*key);
    }
    if (high - low > 1e-200 && from.size() < INT32_MAX / 2) {
        const double scale = 2 * static_cast<double>(from.size()) / (high - low);
        const auto bucket = [&](const Item& item) {
            return static_cast<std::uint32_t>((item.*key - low) * scale);
        };
        counts.assign(2 * from.size() + 2, 0);
        for (const Item& item : from) ++counts[bucket(item) + 1];
        std::partial_sum(counts.begin(), counts.end(), counts.begin());
        for (const Item& item : from) to[counts[bucket(item)]++] = item;
    } else {
        std::ranges::copy(from, to.begin());
    }
    std::size_t moves = 0;
    for (std::size_t k = 1; k < to.size(); ++k) {
        if (to[k - 1].*key <= to[k].*key) continue;
        const Item item = to[k];
        std::size_t place = k;
        for (; place > 0 && to[place - 1].*key > item.*key; --place) to[place] = to[place - 1];
        to[place] = item;
        moves += k - place;
        if (moves > 8 * to.size()) {
            std::ranges::stable_sort(to, {}, key);
            return;
        }
    }
}

// Two rounded half steps make a step. This clock, drift and all, decides where a spike falls.
struct StepClock {
    double half_step = 0;  // ms
    double t = 0;          // ms, at the start of the next step
    double passed = -1;    // ms: spikes up to here belong to steps that are taken

    // Takes steps, and writes for each the time up to which it takes spikes.
    void tick(std::span<double> limits);

    // The first time that a spike may still have.
    [[nodiscard]] double earliest() const;
};

class Queue {
public:
    // Their times are finite, and in any order. Those that tie stay in the order of their coming.
    void add(Spikes spikes);
    void add_sorted(Spikes spikes);

    // Removes those up to t ms. Like waiting(), the view holds until the next addition.
    Spikes take_until(double t);

    [[nodiscard]] Spikes waiting() const { return Spikes(spikes_).subspan(taken_); }

private:
    void drop_taken();
    void merge_last(std::size_t count);

    std::vector<SynapticSpike> spikes_;  // by time
    std::size_t taken_ = 0;
    std::vector<std::uint32_t> counts_;
};

}  // namespace tmgsyn::batch
