// The update of a stream at a spike, several at a time. kernels.cpp includes this for each
// instruction set, so it has no guard.

// Taylor's series of 2^f, which for |f| <= 1/2 is good to 3e-16.
constexpr std::array<double, 13> series = [] {
    std::array<double, 13> terms{1};
    for (std::size_t n = 1; n < terms.size(); ++n)
        terms[n] = terms[n - 1] * std::numbers::ln2 / static_cast<double>(n);
    return terms;
}();

// 2^(d rate) for d rate <= 0, and 0 where NEURON's exp gives 0.
HWY_INLINE Vector share_left(Vector d, Vector rate) {
    const hn::RebindToUnsigned<Tag> bits;
    const Vector shifter = all(0x1.8p52);  // adding it leaves the nearest integer in the low bits
    const Vector exponent = hn::Mul(d, rate);
    const Vector whole = hn::Add(exponent, shifter);
    const Vector fraction = hn::MulSub(d, rate, hn::Sub(whole, shifter));
    // Even and odd terms apart: two short chains keep the processor busier than one long one.
    const Vector square = hn::Mul(fraction, fraction);
    Vector even = all(series[12]);
    Vector odd = all(series[11]);
    for (std::size_t n = 10; n > 0; n -= 2) {
        even = hn::MulAdd(even, square, all(series[n]));
        odd = hn::MulAdd(odd, square, all(series[n - 1]));
    }
    const Vector power = hn::MulAdd(hn::MulAdd(even, fraction, odd), fraction, all(1));
    const auto scaled =
        hn::Add(hn::BitCast(bits, power), hn::ShiftLeft<52>(hn::BitCast(bits, whole)));
    return hn::IfThenElseZero(hn::Ge(exponent, all(lowest_exponent * std::numbers::log2e)),
                              hn::BitCast(Tag(), scaled));
}

struct Kinetics {
    Vector rate_1, rate_rec, rate_facil, U;
    Vector flow;  // tau_rec / (tau_1 - tau_rec)
};

// The update of stream.cpp after an interval d. It returns x.
HWY_INLINE Vector update(Vector& y, Vector& z, Vector& u, Vector d, const Kinetics& p) {
    const Vector y_left = share_left(d, p.rate_1);
    const Vector z_left = share_left(d, p.rate_rec);
    z = hn::MulAdd(hn::Mul(y, p.flow), hn::Sub(y_left, z_left), hn::Mul(z, z_left));
    const Vector x = hn::Sub(hn::NegMulAdd(y, y_left, all(1)), z);
    u = hn::MulAdd(hn::Mul(u, hn::Sub(all(1), p.U)), share_left(d, p.rate_facil), p.U);
    y = hn::MulAdd(y, y_left, hn::Mul(x, u));
    return x;
}

// Where the two exponentials nearly cancel, z depends on their last bits, so such a lane is left
// to stream.cpp. So is one whose times do not ascend.
void spike_rows(SpikeTile& tile, std::size_t rows) {
    for (std::size_t lane = 0; lane < SpikeTile::lanes; lane += width) {
        const auto rate_of = [](Vector tau) HWY_ATTR {
            return hn::Div(all(-std::numbers::log2e), hn::Max(tau, all(1e-200)));
        };
        const Vector tau_1 = load(tile.tau_1[lane]);
        const Vector tau_rec = load(tile.tau_rec[lane]);
        const Vector rate_1 = rate_of(tau_1);
        const Vector rate_rec = rate_of(tau_rec);
        const Vector rate_facil = rate_of(load(tile.tau_facil[lane]));
        const Vector flow = hn::Div(tau_rec, hn::Sub(tau_1, tau_rec));
        const Vector spread = hn::Abs(hn::Sub(rate_1, rate_rec));
        const auto two_states = hn::Eq(tau_1, all(0));
        const Vector U = load(tile.U[lane]);
        const Vector count = load(tile.count[lane]);
        Vector y = load(tile.y0[lane]);
        Vector z = load(tile.z0[lane]);
        Vector u = load(tile.u0[lane]);
        Vector last = load(tile.t0[lane]);
        Vector doubtful = all(0);
        Vector done = all(0);
        for (std::size_t row = 0; row < rows; ++row) {
            const Vector t = load(tile.t[row][lane]);
            const Vector d = hn::Sub(t, last);
            last = t;
            const auto doubt =
                hn::AndNot(hn::Ge(hn::Mul(d, spread), all(0.01)), hn::Lt(done, count));
            doubtful = hn::IfThenElse(doubt, count, doubtful);
            done = hn::Add(done, all(1));

            const Vector x = update(y, z, u, d, {rate_1, rate_rec, rate_facil, U, flow});
            z = hn::Add(z, hn::IfThenElseZero(two_states, y));
            y = hn::IfThenZeroElse(two_states, y);
            store(x, tile.x[row][lane]);
            store(u, tile.u[row][lane]);
            store(y, tile.y[row][lane]);
            store(z, tile.z[row][lane]);
        }
        store(doubtful, tile.doubtful[lane]);
    }
}

// Of `width` vectors.
HWY_INLINE void transpose([[maybe_unused]] Vector* square) {
#if HWY_TARGET != HWY_SCALAR
    for (std::size_t round = 1; round < width; round *= 2) {
        Vector before[width];
        for (std::size_t k = 0; k < width; ++k) before[k] = square[k];
        for (std::size_t k = 0; k < width / 2; ++k) {
            square[k] = hn::ConcatEven(Tag(), before[2 * k + 1], before[2 * k]);
            square[k + width / 2] = hn::ConcatOdd(Tag(), before[2 * k + 1], before[2 * k]);
        }
    }
#endif
}

// Applies `width` spikes, and writes their releases. It does nothing and returns false if one needs
// the scalar path, or if two are for one synapse. With `alike`, they may be copies of one spike.
template <bool alike>
HWY_INLINE bool apply_together(Record* records, const SynapticSpike* spikes, double* releases) {
    static_assert(sizeof(Record) == 8 * sizeof(double) && sizeof(SynapticSpike) == 16);
#if HWY_TARGET == HWY_SCALAR
    const Vector t = all(spikes->t);
#else
    const hn::RebindToUnsigned<Tag> words;
    const auto low = hn::LoadU(words, &spikes->synapse);
    const auto high = hn::LoadU(words, &spikes[width / 2].synapse);
    const Vector t = hn::BitCast(Tag(), hn::ConcatOdd(words, high, low));
    if constexpr (!alike) {
        alignas(64) static constexpr std::array<std::uint64_t, 8> lanes{0, 1, 2, 3, 4, 5, 6, 7};
        const auto synapses = hn::ConcatEven(words, high, low);
        auto repeated = hn::FirstN(words, 0);
        for (std::size_t turn = 1; turn <= width / 2; ++turn) {
            const auto from = hn::And(hn::Add(hn::Load(words, lanes.data()), hn::Set(words, turn)),
                                      hn::Set(words, width - 1));
            const auto turned = hn::TableLookupLanes(synapses, hn::IndicesFromVec(words, from));
            repeated = hn::Or(repeated, hn::Eq(synapses, turned));
        }
        if (!hn::AllFalse(words, repeated)) return false;
    }
#endif
    double* lines[width];
    for (std::size_t k = 0; k < width; ++k)
        lines[k] = reinterpret_cast<double*>(records + spikes[k].synapse);
    Vector fields[8];  // those of a Record
    for (std::size_t first = 0; first < 8; first += width) {
        for (std::size_t k = 0; k < width; ++k) fields[first + k] = load(lines[k][first]);
        transpose(fields + first);
    }
    auto& [y, z, u, last, rate_1, rate_rec, rate_facil, U] = fields;
    if (!hn::AllFalse(Tag(), hn::Ge(rate_1, all(0)))) return false;
    const Vector flow = hn::Div(rate_1, hn::Sub(rate_rec, rate_1));
    const Vector d = hn::Max(hn::Sub(t, last), all(shortest_interval));
    const Vector x = update(y, z, u, d, {rate_1, rate_rec, rate_facil, U, flow});
    hn::StoreU(hn::Mul(x, u), Tag(), releases);
    last = t;
    for (std::size_t first = 0; first < 4; first += width) {
        transpose(fields + first);
        for (std::size_t k = 0; k < width; ++k) store(fields[first + k], lines[k][first]);
    }
    return true;
}

// Fewer spikes than fill a vector, or ones that do not go together. Each gets the bits that it
// would get in any other company.
HWY_NOINLINE void apply_awkward(Bank& bank, Spikes spikes, double* releases) {
    while (!spikes.empty()) {
        std::array<SynapticSpike, width> group;
        group.fill(spikes[0]);
        std::size_t size = 1;
        if (bank.records[spikes[0].synapse].scalar()) {
            *releases = bank.scalar_spike(spikes[0]);
        } else {
            for (; size < std::min(width, spikes.size()); ++size) {
                const std::uint64_t synapse = spikes[size].synapse;
                bool fits = !bank.records[synapse].scalar();
                for (std::size_t k = 0; k < size; ++k) fits &= spikes[k].synapse != synapse;
                if (!fits) break;
                group[size] = spikes[size];
            }
            apply_together<true>(bank.records.data(), group.data(), releases);
        }
        spikes = spikes.subspan(size);
        releases += size;
    }
}

// Writes what Bank::scalar_spike would return for each, and up to `width` values beyond them.
// `coming` starts with the same spikes, and goes on with later ones.
HWY_NOINLINE void apply(Bank& bank, Spikes spikes, Spikes coming, double* releases) {
    Record* const records = bank.records.data();
    std::size_t done = 0;
    for (; done + width <= spikes.size(); done += width) {
        if (const std::size_t ahead = done + Bank::prefetch_distance;
            ahead + width <= coming.size()) {
            for (std::size_t k = 0; k < width; ++k) bank.prefetch(coming[ahead + k].synapse);
        }
        if (!apply_together<false>(records, &spikes[done], releases + done))
            apply_awkward(bank, spikes.subspan(done, width), releases + done);
    }
    apply_awkward(bank, spikes.subspan(done), releases + done);
}
