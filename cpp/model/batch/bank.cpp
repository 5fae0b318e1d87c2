#include "batch/bank.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>
#include <tuple>

#include "batch/arguments.hpp"
#include "batch/queue.hpp"
#include "decay.hpp"
#include "require.hpp"

namespace tmgsyn::batch {
namespace {

constexpr double widest_ratio = 1.6;
constexpr std::size_t most_layers = 4;

// One exponential of one synapse.
struct Exponential {
    double closing;
    std::uint32_t cell;
    std::uint32_t place;  // twice the synapse, plus 1 for its rise
};
using Exponentials = std::span<const Exponential>;

// A waveform is a small difference of its parts if its peak is low, and for long if it rises
// slowly.
bool needs_channel(const Waveform& closing, bool rises, double peak) {
    return std::max(closing.falling, closing.rising) > fast_closing ||
           (rises && (peak < 0.1 || closing.rising - closing.falling < 1e-3));
}

Record record_of(const Parameters& p, bool scalar) {
    const auto extreme = [](double tau) { return tau != 0 && (tau < 1e-30 || tau > 1e30); };
    if (scalar || near_singular(p) || extreme(p.tau_1) || extreme(p.tau_rec) ||
        extreme(p.tau_facil)) {
        return {{.u = p.u0}, p.tau_1, p.tau_rec, p.tau_facil, p.U};
    }
    const auto rate = [](double tau, double instant) {
        return tau > 0 ? -std::numbers::log2e / tau : instant;
    };
    // With both at 0, recovery is the faster of the two, so that nothing stays in z.
    return {{.u = p.u0},
            rate(p.tau_1, -1e100),
            rate(p.tau_rec, -1e130),
            rate(p.tau_facil, -1e100),
            p.U};
}

// Calls share(part, is_band) for the parts of one cell's exponentials, which ascend by closing.
// A part that is no band has one closing.
template <class Share>
void for_each_part(Exponentials all, const Share& share) {
    const auto end_of = [&](std::size_t from, double closing) {
        return static_cast<std::size_t>(
            std::ranges::upper_bound(all.subspan(from), closing, {}, &Exponential::closing) -
            all.begin());
    };
    while (!all.empty()) {
        const std::size_t in_reach = end_of(0, widest_ratio * all[0].closing);
        std::size_t covered = 0;  // by as many modes of their own as a band would take
        for (std::size_t k = 0; k < band_size && covered < in_reach; ++k)
            covered = end_of(covered, all[covered].closing);
        const bool is_band = covered < in_reach;
        const std::size_t size = is_band ? in_reach : end_of(0, all[0].closing);
        share(all.first(size), is_band);
        all = all.subspan(size);
    }
}

class ModeLayout {
public:
    explicit ModeLayout(Bank& bank) : bank_(bank) {}

    void arrange(Exponentials unsorted) {
        std::vector<Exponential> by_closing(unsorted.size());
        std::vector<std::uint32_t> counts;
        sort_by(&Exponential::closing, unsorted, std::span(by_closing), counts);
        std::vector<std::size_t> ends(bank_.cells + 1);
        for (const Exponential& each : by_closing) ++ends[each.cell + 1U];
        std::partial_sum(ends.begin(), ends.end(), ends.begin());
        std::vector<Exponential> all(unsorted.size());
        for (const Exponential& each : by_closing) all[ends[each.cell]++] = each;
        const auto of = [&](std::size_t cell) {
            return Exponentials(all).first(ends[cell]).subspan(cell == 0 ? 0 : ends[cell - 1]);
        };

        std::vector<std::size_t> modes(bank_.cells);
        for (std::size_t cell = 0; cell < bank_.cells; ++cell) {
            for_each_part(of(cell), [&](Exponentials, bool is_band) {
                modes[cell] += is_band ? band_size : 1;
            });
            if (modes[cell] <= most_layers)
                bank_.layers = std::max({bank_.layers, modes[cell], std::size_t{1}});
        }
        bank_.layer_size = rounded_up(bank_.cells, most_lanes);
        std::size_t next = bank_.layers * bank_.layer_size;
        std::size_t total = next;
        for (const std::size_t count : modes)
            total += count > most_layers ? rounded_up(count, band_size) : 0;
        require::index("the number of conductances", total, Routes::band);
        for (AlignedValues* values : {&bank_.closing, &bank_.g, &bank_.ge}) values->resize(total);
        for (std::uint32_t cell = 0; cell < bank_.cells; ++cell) {
            if (modes[cell] <= most_layers) {
                add_own_modes(of(cell), cell, bank_.layer_size);
                continue;
            }
            const std::size_t end = next + rounded_up(modes[cell], band_size);
            bank_.rows.push_back(
                {cell, static_cast<std::uint32_t>(next), static_cast<std::uint32_t>(end)});
            add_own_modes(of(cell), add_bands(of(cell), next), 1);
            next = end;
        }
    }

private:
    static std::size_t rounded_up(std::size_t count, std::size_t unit) {
        return (count + unit - 1) / unit * unit;
    }

    Routes& routes_of(const Exponential& each) {
        return each.place % 2 != 0 ? bank_.rising : bank_.falling;
    }

    void add_own_modes(Exponentials all, std::size_t slot, std::size_t spacing) {
        for_each_part(all, [&](Exponentials part, bool is_band) {
            if (is_band) return;
            bank_.closing[slot] = part[0].closing;
            for (const Exponential& each : part)
                routes_of(each).slots[each.place / 2] = static_cast<std::uint32_t>(slot);
            slot += spacing;
        });
    }

    // Returns the slot after them.
    std::size_t add_bands(Exponentials all, std::size_t slot) {
        for_each_part(all, [&](Exponentials part, bool is_band) {
            if (!is_band) return;
            set_nodes(slot, std::min(fast_closing, widest_ratio * part[0].closing));
            for (const Exponential& each : part) {
                Routes& routes = routes_of(each);
                routes.closings.resize(routes.slots.size());
                routes.slots[each.place / 2] = static_cast<std::uint32_t>(slot) | Routes::band;
                routes.closings[each.place / 2] = each.closing;
            }
            slot += band_size;
        });
        return slot;
    }

    void set_nodes(std::size_t slot, double high) {
        const double low = high / widest_ratio;
        const std::span<double> nodes = std::span(bank_.closing).subspan(slot, band_size);
        for (std::size_t k = 0; k < band_size; ++k) {
            const double angle = (static_cast<double>(k) + 0.5) * std::numbers::pi / band_size;
            nodes[k] = (high + low) / 2 + (high - low) / 2 * std::cos(angle);
        }
        bank_.barycentric.resize(bank_.closing.size());
        for (std::size_t k = 0; k < band_size; ++k) {
            double product = 1;
            for (std::size_t j = 0; j < band_size; ++j) product *= j == k ? 1 : nodes[k] - nodes[j];
            bank_.barycentric[slot + k] = 1 / product;
        }
    }

    Bank& bank_;
};

}  // namespace

Bank::Bank(const Population& population, std::size_t first, std::size_t count, const Wiring& wiring,
           double dt, double origin)
    : cells(wiring.cells) {
    require::index("the number of synapses", count, Routes::channel - 1);
    records.reserve(count);
    gains.reserve(count);
    falling.slots.resize(count);
    std::vector<Exponential> exponentials;
    exponentials.reserve(count);
    std::map<std::tuple<std::uint32_t, double, double, double>, std::uint32_t> channel_of;
    for (std::uint32_t k = 0; k < count; ++k) {
        const Parameters p = parameters_of(population, first + k);
        const std::uint32_t cell = wiring.targets.empty() ? 0 : wiring.targets[first + k];
        const bool rises = p.tau_rise > 0;
        const Waveform share{closing_per_step(dt, decay_time(p)),
                             rises ? closing_per_step(dt, p.tau_rise) : 0};
        const double peak = rises ? waveform_peak(p) : 1;
        const bool delicate = needs_channel(share, rises, peak);
        records.push_back(record_of(p, delicate));
        gains.push_back({population.weight[first + k] / (delicate ? 1 : peak), p.e - origin});
        if (delicate) {
            const auto [entry, added] =
                channel_of.try_emplace({cell, p.e, decay_time(p), p.tau_rise},
                                       static_cast<std::uint32_t>(channels.size()));
            if (added) channels.push_back({{}, share, peak, p.e - origin, cell, rises});
            falling.slots[k] = entry->second | Routes::channel;
            continue;
        }
        exponentials.push_back({share.falling, cell, 2 * k});
        if (!rises) continue;
        rising.slots.resize(count, Routes::nowhere);
        exponentials.push_back({share.rising, cell, 2 * k + 1});
    }
    ModeLayout(*this).arrange(exponentials);
    const double left = closing.empty() ? 1 : 1 - std::ranges::max(closing);
    while (std::pow(left, static_cast<double>(flush_period)) < 1e-33) flush_period /= 2;
}

double Bank::scalar_spike(const SynapticSpike& arriving) {
    auto& [state, tau_1, tau_rec, tau_facil, U] = records[arriving.synapse];
    const Release release = spike(state, {0, tau_1, tau_rec, tau_facil, U}, arriving.t);
    const std::uint32_t slot = falling.slots[arriving.synapse];
    if (slot < Routes::channel) return release.amount();
    return gains[arriving.synapse].weight * release.x * release.u /
           channels[slot - Routes::channel].peak;
}

void Bank::step_channels(const Sums& sums) {
    const auto decayed = [](double value, double share) {
        return std::abs(value) < least_conductance ? 0 : value - share * value;
    };
    for (auto& [waveform, share, peak, drive, cell, rises] : channels) {
        sums.g[cell] += waveform.g();
        sums.ge[cell] += waveform.g() * drive;
        waveform = {decayed(waveform.falling, share.falling),
                    decayed(waveform.rising, share.rising)};
        if (sums.g_end != nullptr) sums.g_end[cell] += waveform.g();
    }
}

}  // namespace tmgsyn::batch
