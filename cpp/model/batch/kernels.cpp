// Highway compiles this file once for each instruction set.
#include "batch/kernels.hpp"

#include <algorithm>
#include <cmath>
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
using Tag = hn::CappedTag<double, most_lanes>;
using Vector = hn::Vec<Tag>;
constexpr std::size_t width = hn::MaxLanes(Tag());

HWY_INLINE Vector all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Vector load(const double& first) { return hn::Load(Tag(), &first); }
HWY_INLINE void store(Vector values, double& first) { hn::Store(values, Tag(), &first); }
HWY_INLINE double sum_of(Vector values) { return hn::GetLane(hn::SumOfLanes(Tag(), values)); }

#include "batch/spike_kernels.hpp"
// After spike_kernels.hpp.
#include "batch/step_kernels.hpp"

void add(std::span<const double> values, std::span<double> total) {
    for (std::size_t n = 0; n < total.size(); ++n) total[n] += values[n];
}

const Kernels& table() {
    static const Kernels kernels{hwy::TargetName(HWY_TARGET), spike_rows, run, add};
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
