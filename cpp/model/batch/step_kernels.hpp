// A bank's steps: jumps go into the modes, which are summed and decay. kernels.cpp includes this
// for each instruction set, so it has no guard.

constexpr std::size_t band_vectors = band_size / width;

// Pointers of their own, which the compiler need not load again after each store.
struct Modes {
    const double* closing;
    const double* barycentric;
    double* g;
    double* ge;
};

// In each lane, the product of all the other lanes.
template <class D>
HWY_INLINE hn::Vec<D> product_of_others(D tag, hn::Vec<D> own) {
    if constexpr (hn::MaxLanes(D()) == 1) {
        return hn::Set(tag, 1);
    } else {
        auto others = hn::Reverse2(tag, own);
        if constexpr (hn::MaxLanes(D()) >= 4) {
            const auto pair = hn::Mul(own, others);
            const auto other_pair = hn::Reverse4(tag, pair);
            others = hn::Mul(others, other_pair);
            if constexpr (hn::MaxLanes(D()) == 8)
                others = hn::Mul(others, hn::Reverse(tag, hn::Mul(pair, other_pair)));
        }
        return others;
    }
}

// Lagrange's weight for a node is its barycentric weight times the distances to all other nodes.
// As a product it needs no division, and no special case on a node.
HWY_INLINE void spread(const Modes& modes, std::size_t slot, double closing, double g, double ge) {
    Vector distance[band_vectors];
    Vector share[band_vectors];
    Vector before = all(1);
    for (std::size_t k = 0; k < band_vectors; ++k) {
        distance[k] = hn::Sub(all(closing), load(modes.closing[slot + k * width]));
        share[k] = load(modes.barycentric[slot + k * width]);
        if (k > 0) share[k] = hn::Mul(share[k], before);
        before = k > 0 ? hn::Mul(before, distance[k]) : distance[k];
    }
    Vector after = product_of_others(Tag(), before);
    for (std::size_t k = band_vectors; k-- > 0;) {
        const Vector weight = hn::Mul(share[k], after);
        after = hn::Mul(after, distance[k]);
        const std::size_t at = slot + k * width;
        store(hn::MulAdd(weight, all(g), load(modes.g[at])), modes.g[at]);
        store(hn::MulAdd(weight, all(ge), load(modes.ge[at])), modes.ge[at]);
    }
}

HWY_INLINE void deposit(const Modes& modes, std::uint32_t slot, const double* closings,
                        std::size_t synapse, double g, double ge) {
    if (slot < Routes::band) {
        modes.g[slot] += g;
        modes.ge[slot] += ge;
    } else {
        spread(modes, slot - Routes::band, closings[synapse], g, ge);
    }
}

// The sums over some vectors of modes, lane by lane.
template <class D>
struct LaneSums {
    hn::Vec<D> g, ge, g_end;
};

// Takes one vector of modes through a step.
template <class D>
HWY_INLINE LaneSums<D> step_modes(D tag, const Modes& modes, std::size_t at) {
    const auto closing = hn::Load(tag, modes.closing + at);
    const auto g = hn::Load(tag, modes.g + at);
    const auto ge = hn::Load(tag, modes.ge + at);
    const auto g_end = hn::NegMulAdd(closing, g, g);
    hn::Store(g_end, tag, modes.g + at);
    hn::Store(hn::NegMulAdd(closing, ge, ge), tag, modes.ge + at);
    return {g, ge, g_end};
}

template <class D>
HWY_INLINE LaneSums<D> plus(const LaneSums<D>& a, const LaneSums<D>& b) {
    return {hn::Add(a.g, b.g), hn::Add(a.ge, b.ge), hn::Add(a.g_end, b.g_end)};
}

// Steps the layers from `cell` on, a cell in each lane, while whole vectors of cells are left.
template <bool with_end, class D>
HWY_INLINE std::size_t step_layers(D tag, const Bank& bank, const Modes& modes, std::size_t cell,
                                   const Sums& sums) {
    constexpr std::size_t lanes = hn::MaxLanes(D());
    const std::size_t cells = bank.cells;
    const std::size_t spacing = bank.layer_size;
    const std::size_t end = bank.layers * spacing;
    for (; cell + lanes <= cells; cell += lanes) {
        LaneSums<D> total{hn::Zero(tag), hn::Zero(tag), hn::Zero(tag)};
        for (std::size_t at = cell; at < end; at += spacing)
            total = plus(total, step_modes(tag, modes, at));
        hn::StoreU(total.g, tag, sums.g + cell);
        hn::StoreU(total.ge, tag, sums.ge + cell);
        if constexpr (with_end) hn::StoreU(total.g_end, tag, sums.g_end + cell);
    }
    return cell;
}

HWY_INLINE LaneSums<Tag> step_band(const Modes& modes, std::size_t at) {
    LaneSums<Tag> total = step_modes(Tag(), modes, at);
    for (std::size_t k = 1; k < band_vectors; ++k)
        total = plus(total, step_modes(Tag(), modes, at + k * width));
    return total;
}

template <bool with_end>
HWY_INLINE void step_row(const Modes& modes, const Row row, const Sums& sums) {
    LaneSums<Tag> total = step_band(modes, row.first);
    for (std::size_t at = row.first + band_size; at < row.end; at += band_size)
        total = plus(total, step_band(modes, at));
    sums.g[row.cell] = sum_of(total.g);
    sums.ge[row.cell] = sum_of(total.ge);
    if constexpr (with_end) sums.g_end[row.cell] = sum_of(total.g_end);
}

// A step leaves 1 - fast_closing of a mode at least, so none gets subnormal between two of these.
constexpr std::uint64_t steps_between_flushes = 16;

HWY_INLINE void flush(AlignedValues& values) {
    double* const end = values.data() + values.size();
    for (double* at = values.data(); at != end; at += width) {
        const Vector value = load(*at);
        store(hn::IfThenZeroElse(hn::Lt(hn::Abs(value), all(least_conductance)), value), *at);
    }
}

template <bool with_end>
void run_steps(Bank& bank, Spikes spikes, std::span<const double> limits, Sums sums) {
    const Modes modes{bank.closing.data(), bank.barycentric.data(), bank.g.data(), bank.ge.data()};
    const Gain* const gains = bank.gains.data();
    const std::uint32_t* const slots = bank.falling.slots.data();
    const double* const closings = bank.falling.closings.data();
    const bool rises = !bank.rising.slots.empty();

    // Streams are updated some spikes ahead of the steps, so that vectors are full.
    constexpr std::size_t lot = 256;
    alignas(64) std::array<double, lot + width> releases;
    std::size_t next = 0;
    for (const double limit : limits) {
        for (; next < spikes.size() && spikes[next].t <= limit; ++next) {
            if (next % lot == 0) {
                apply(bank, spikes.subspan(next, std::min(lot, spikes.size() - next)),
                      releases.data());
            }
            const std::size_t synapse = spikes[next].synapse;
            const double release = releases[next % lot];
            const std::uint32_t slot = slots[synapse];
            if (slot >= Routes::channel) [[unlikely]] {
                bank.channels[slot - Routes::channel].add(release);
                continue;
            }
            const double g = gains[synapse].weight * release;
            const double ge = g * gains[synapse].drive;
            deposit(modes, slot, closings, synapse, g, ge);
            if (rises && bank.rising.slots[synapse] != Routes::nowhere) {
                deposit(modes, bank.rising.slots[synapse], bank.rising.closings.data(), synapse, -g,
                        -ge);
            }
        }
        if (bank.rows.size() < bank.cells) {
            const std::size_t done = step_layers<with_end>(Tag(), bank, modes, 0, sums);
            step_layers<with_end>(hn::CappedTag<double, 1>(), bank, modes, done, sums);
        }
        for (const Row& row : bank.rows) step_row<with_end>(modes, row, sums);
        if (!bank.channels.empty()) bank.step_channels({sums.g, sums.ge, sums.g_end});
        if (++bank.steps % steps_between_flushes == 0) {
            flush(bank.g);
            flush(bank.ge);
        }
        sums.g += bank.cells;
        sums.ge += bank.cells;
        if constexpr (with_end) sums.g_end += bank.cells;
    }
}

void run(Bank& bank, Spikes spikes, std::span<const double> limits, Sums sums) {
    (sums.g_end != nullptr ? run_steps<true> : run_steps<false>)(bank, spikes, limits, sums);
}
