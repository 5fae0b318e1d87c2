#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

namespace tmgsyn::fitting {

// I_x(a, b), by its continued fraction (DLMF 8.17.22), taken from the far end.
inline double incomplete_beta(double x, double a, double b) {
    const bool mirrored = x > (a + 1) / (a + b + 2);
    if (mirrored) {
        std::swap(a, b);
        x = 1 - x;
    }
    double tail = 1;
    for (int k = 30 + static_cast<int>(2 * std::sqrt(a + b)); k >= 0; --k) {
        const double m = k;
        tail = 1 + (m + 1) * (b - m - 1) * x / ((a + 2 * m + 1) * (a + 2 * m + 2)) / tail;
        tail = 1 - (a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1)) / tail;
    }
    const double share = std::exp(a * std::log(x) + b * std::log1p(-x) + std::lgamma(a + b) -
                                  std::lgamma(a) - std::lgamma(b)) /
                         (a * tail);
    return mirrored ? 1 - share : share;
}

// The chance that a variable with the F distribution exceeds f.
inline double f_tail(double f, double df_above, double df_below) {
    if (!(f > 0)) return 1;
    const double df = std::min(df_below, 1e5);  // more changes nothing
    return incomplete_beta(df / (df + df_above * f), df / 2, df_above / 2);
}

}  // namespace tmgsyn::fitting
