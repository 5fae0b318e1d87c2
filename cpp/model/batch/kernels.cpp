// Highway compiles this file once for each instruction set.
#include "batch/kernels.hpp"

#include <algorithm>
#include <numbers>

#include "decay.hpp"

// Only Highway's headers are used, so nothing may call into its library, as its assertions do.
#define HWY_IS_DEBUG_BUILD 0
// SVE's vectors have no fixed size, so arrays cannot hold them. Every ARM processor uses NEON.
#define HWY_DISABLED_TARGETS \
    (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#if !defined(__x86_64__) && !defined(HWY_COMPILE_ONLY_STATIC)
#define HWY_COMPILE_ONLY_STATIC
#endif
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "batch/kernels.cpp"
#include <hwy/foreach_target.h>
// After foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace tmgsyn::batch::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, SpikeTile::lanes>;
using Vector = hn::Vec<Tag>;
constexpr std::size_t width = hn::MaxLanes(Tag());
constexpr std::size_t mode_vectors = mode_count / width;

HWY_INLINE Vector all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Vector load(const double& first) { return hn::Load(Tag(), &first); }
HWY_INLINE void store(Vector values, double& first) { hn::Store(values, Tag(), &first); }
HWY_INLINE double sum_of(Vector values) { return hn::GetLane(hn::SumOfLanes(Tag(), values)); }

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

// The update of stream.cpp. Where its two exponentials nearly cancel, z depends on their last
// bits, so such a lane is left to that file. So is one whose times do not ascend.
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

            const Vector y_left = share_left(d, rate_1);
            const Vector z_left = share_left(d, rate_rec);
            z = hn::MulAdd(hn::Mul(y, flow), hn::Sub(y_left, z_left), hn::Mul(z, z_left));
            const Vector x = hn::Sub(hn::NegMulAdd(y, y_left, all(1)), z);
            u = hn::MulAdd(hn::Mul(u, hn::Sub(all(1), U)), share_left(d, rate_facil), U);
            y = hn::MulAdd(y, y_left, hn::Mul(x, u));
            store(x, tile.x[row][lane]);
            store(u, tile.u[row][lane]);
            store(y, tile.y[row][lane]);
            store(z, tile.z[row][lane]);
        }
        store(doubtful, tile.doubtful[lane]);
    }
}

void interpolate(const ModeValues& nodes, const ModeValues& barycentric, double closing,
                 ModeValues& share) {
    Vector sum = all(0);
    for (std::size_t k = 0; k < mode_count; k += width) {
        const Vector term =
            hn::Div(load(barycentric.of[k]), hn::Sub(all(closing), load(nodes.of[k])));
        store(term, share.of[k]);
        sum = hn::Add(sum, term);
    }
    const Vector scale = all(1 / sum_of(sum));
    for (std::size_t k = 0; k < mode_count; k += width)
        store(hn::Mul(load(share.of[k]), scale), share.of[k]);
}

// NEURON's g - closing*g, unfused. A value on its way to the slow subnormal range becomes 0.
HWY_INLINE Vector decayed(Vector g, Vector closing) {
    return hn::IfThenZeroElse(hn::Lt(hn::Abs(g), all(1e-270)), hn::Sub(g, hn::Mul(closing, g)));
}

void run_modes(Modes& modes, const ModeRun& run) {
    Vector g[mode_vectors];
    Vector ge[mode_vectors];
    for (std::size_t k = 0; k < mode_vectors; ++k) {
        g[k] = load(modes.g.of[k * width]);
        ge[k] = load(modes.ge.of[k * width]);
    }
    // Deposits go to memory first, so that the loop over steps has no branch to mispredict.
    std::array<Modes, stride> arriving{};
    auto next = run.deposits.begin();
    for (std::size_t start = 0; start < run.g.size(); start += stride) {
        for (; next != run.deposits.end() && next->step < start + stride; ++next) {
            Modes& slot = arriving[next->step - start];
            for (std::size_t k = 0; k < mode_count; k += width) {
                const Vector share = load(run.shares[next->share].of[k]);
                store(hn::MulAdd(share, all(next->g), load(slot.g.of[k])), slot.g.of[k]);
                store(hn::MulAdd(share, all(next->ge), load(slot.ge.of[k])), slot.ge.of[k]);
            }
        }
        for (std::size_t step = start, end = std::min(start + stride, run.g.size()); step < end;
             ++step) {
            Modes& slot = arriving[step - start];
            Vector g_sum = all(-0.0);  // adding to -0 costs nothing
            Vector ge_sum = all(-0.0);
            for (std::size_t k = 0; k < mode_vectors; ++k) {
                const Vector closing = load(run.closing.of[k * width]);
                g[k] = decayed(hn::Add(g[k], load(slot.g.of[k * width])), closing);
                g_sum = hn::Add(g_sum, g[k]);
                ge[k] = hn::Add(ge[k], load(slot.ge.of[k * width]));
                ge_sum = hn::Add(ge_sum, ge[k]);
                ge[k] = decayed(ge[k], closing);
                store(all(0), slot.g.of[k * width]);
                store(all(0), slot.ge.of[k * width]);
            }
            run.g[step] = sum_of(g_sum);
            run.ge[step] = sum_of(ge_sum);
        }
    }
    for (std::size_t k = 0; k < mode_vectors; ++k) {
        store(g[k], modes.g.of[k * width]);
        store(ge[k], modes.ge.of[k * width]);
    }
}

void add(std::span<const double> values, std::span<double> total) {
    for (std::size_t n = 0; n < total.size(); ++n) total[n] += values[n];
}

const Kernels& table() {
    static const Kernels kernels{hwy::TargetName(HWY_TARGET), spike_rows, interpolate, run_modes,
                                 add};
    return kernels;
}

}  // namespace tmgsyn::batch::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tmgsyn::batch {

const Kernels& kernels_for([[maybe_unused]] Simd widest) {
#if HWY_TARGETS & HWY_AVX3
    if (widest >= Simd::avx512 && __builtin_cpu_supports("avx512vl") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw")) {
        return N_AVX3::table();
    }
#endif
#if HWY_TARGETS & HWY_AVX2
    if (widest >= Simd::avx2 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
        __builtin_cpu_supports("bmi2")) {
        return N_AVX2::table();
    }
#endif
    return HWY_STATIC_DISPATCH(table)();
}

}  // namespace tmgsyn::batch
#endif
