// A bank's steps: jumps go into the modes, which are summed and decay. kernels.cpp includes this
// for each instruction set, so it has no guard.

constexpr std::size_t band_vectors = band_size / width;

// Pointers of their own, which the compiler need not load again after each store.
struct Modes {
    const double* closing;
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

// How a jump is spread over the modes of a band.
struct alignas(64) Shares {
    std::array<double, band_size> of;
};

// Lagrange's weight for a node is its barycentric weight times the distances to all other nodes.
// As a product it needs no division, and no special case on a node.
HWY_NOINLINE void interpolate(const Bank& bank, const Routes& routes, Spikes spikes,
                              Shares* shares) {
    const double* const all_nodes = bank.closing.data();
    const double* const all_weights = bank.barycentric.data();
    const std::uint32_t* const slots = routes.slots.data();
    const double* const closings = routes.closings.data();
    for (const SynapticSpike& spike : spikes) {
        Shares& result = *shares++;
        const std::size_t slot = slots[spike.synapse] - Routes::band;
        if (slot >= Routes::band) continue;
        const Vector closing = all(closings[spike.synapse]);
        Vector distance[band_vectors];
        Vector share[band_vectors];
        Vector before = all(1);
        for (std::size_t k = 0; k < band_vectors; ++k) {
            distance[k] = hn::Sub(closing, load(all_nodes[slot + k * width]));
            share[k] = load(all_weights[slot + k * width]);
            if (k > 0) share[k] = hn::Mul(share[k], before);
            before = k > 0 ? hn::Mul(before, distance[k]) : distance[k];
        }
        Vector after = product_of_others(Tag(), before);
        for (std::size_t k = band_vectors; k-- > 0;) {
            store(hn::Mul(share[k], after), result.of[k * width]);
            after = hn::Mul(after, distance[k]);
        }
    }
}

HWY_INLINE void deposit(const Modes& modes, std::size_t slot, const Shares& shares, double g,
                        double ge) {
    if (slot < Routes::band) {
        modes.g[slot] += g;
        modes.ge[slot] += ge;
        return;
    }
    for (std::size_t k = 0; k < band_size; k += width) {
        const Vector share = load(shares.of[k]);
        const std::size_t at = slot - Routes::band + k;
        store(hn::MulAdd(share, all(g), load(modes.g[at])), modes.g[at]);
        store(hn::MulAdd(share, all(ge), load(modes.ge[at])), modes.ge[at]);
    }
}

// Hands the due spikes of a queue to the modes. Their jumps are worked out a lot at a time, ahead
// of their steps: in full vectors, and without waiting for a branch that cannot be predicted.
class Delivery {
public:
    Delivery(Bank& bank, Queue& queue, double until)
        : bank_(bank), coming_(queue.waiting()), due_(queue.take_until(until).size()) {}

    HWY_INLINE void up_to(double limit, const Modes& modes) {
        while (next_ < due_ && coming_[next_].t <= limit) {
            if (next_ == size_) {
                prepare();
            } else if (plain_) {
                deliver<true>(limit, modes);
            } else {
                deliver<false>(limit, modes);
            }
        }
    }

private:
    static constexpr std::size_t lot = 64;

    HWY_NOINLINE void prepare() {
        coming_ = coming_.subspan(size_);
        due_ -= size_;
        next_ = 0;
        size_ = std::min(lot, due_);
        const Spikes spikes = coming_.first(size_);
        apply(bank_, spikes, coming_, releases_.data());
        if (!bank_.falling.closings.empty())
            interpolate(bank_, bank_.falling, spikes, falling_.data());
        if (!bank_.rising.closings.empty())
            interpolate(bank_, bank_.rising, spikes, rising_.data());
    }

    // A plain bank has no band, no channel and no rise time.
    template <bool plain>
    HWY_INLINE void deliver(double limit, const Modes& modes) {
        const SynapticSpike* const spikes = coming_.data();
        const Gain* const gains = bank_.gains.data();
        const std::uint32_t* const slots = bank_.falling.slots.data();
        const std::uint32_t* const rising = rises_ ? bank_.rising.slots.data() : nullptr;
        const std::size_t size = size_;
        std::size_t k = next_;
        do {
            const std::size_t synapse = spikes[k].synapse;
            const std::uint32_t slot = slots[synapse];
            const double g = gains[synapse].weight * releases_[k];
            const double ge = g * gains[synapse].drive;
            if constexpr (plain) {
                modes.g[slot] += g;
                modes.ge[slot] += ge;
            } else if (slot >= Routes::channel) [[unlikely]] {
                bank_.channels[slot - Routes::channel].add(releases_[k]);
            } else {
                deposit(modes, slot, falling_[k], g, ge);
                if (rising != nullptr && rising[synapse] != Routes::nowhere)
                    deposit(modes, rising[synapse], rising_[k], -g, -ge);
            }
        } while (++k < size && spikes[k].t <= limit);
        next_ = k;
    }

    std::array<Shares, lot> falling_, rising_;
    std::array<double, lot + width> releases_;
    Bank& bank_;
    Spikes coming_;         // from the start of the lot, to beyond those that are due
    std::size_t due_;       // of those
    std::size_t size_ = 0;  // of the lot
    std::size_t next_ = 0;  // within it
    bool rises_ = !bank_.rising.slots.empty();
    bool plain_ = !rises_ && bank_.falling.closings.empty() && bank_.channels.empty();
};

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
        LaneSums<D> total = step_modes(tag, modes, cell);
        for (std::size_t at = cell + spacing; at < end; at += spacing)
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

HWY_INLINE void flush(AlignedValues& values) {
    double* const end = values.data() + values.size();
    for (double* at = values.data(); at != end; at += width) {
        const Vector value = load(*at);
        store(hn::IfThenZeroElse(hn::Lt(hn::Abs(value), all(least_conductance)), value), *at);
    }
}

template <bool with_end>
void run_steps(Bank& bank, Queue& queue, std::span<const double> limits, Sums sums) {
    const Modes modes{bank.closing.data(), bank.g.data(), bank.ge.data()};
    const std::span<const Row> rows = bank.rows;
    const bool layers = rows.size() < bank.cells;
    const bool channels = !bank.channels.empty();
    Delivery delivery(bank, queue, limits.back());
    for (const double limit : limits) {
        delivery.up_to(limit, modes);
        if (layers) {
            const std::size_t done = step_layers<with_end>(Tag(), bank, modes, 0, sums);
            step_layers<with_end>(hn::CappedTag<double, 1>(), bank, modes, done, sums);
        }
        for (const Row& row : rows) step_row<with_end>(modes, row, sums);
        if (channels) bank.step_channels({sums.g, sums.ge, sums.g_end});
        if ((++bank.steps & (bank.flush_period - 1)) == 0) {
            flush(bank.g);
            flush(bank.ge);
        }
        sums.g += bank.cells;
        sums.ge += bank.cells;
        if constexpr (with_end) sums.g_end += bank.cells;
    }
}

void run(Bank& bank, Queue& queue, std::span<const double> limits, Sums sums) {
    (sums.g_end != nullptr ? run_steps<true> : run_steps<false>)(bank, queue, limits, sums);
}
