#include "model/oracle.hpp"

#include <array>

#include <boost/multiprecision/cpp_dec_float.hpp>

namespace {

using Real = boost::multiprecision::number<boost::multiprecision::cpp_dec_float<50>,
                                           boost::multiprecision::et_off>;
using Matrix = std::array<std::array<Real, 3>, 3>;  // acts on (y, z, u)

Matrix product(const Matrix& a, const Matrix& b, const Real& scale) {
    Matrix c;
    for (std::size_t k = 0; k < 27; ++k)
        c[k / 9][k / 3 % 3] += a[k / 9][k % 3] * b[k % 3][k / 3 % 3] * scale;
    return c;
}

// Scaling and squaring, with Taylor's series.
Matrix exponential(const Matrix& rates, double interval) {
    Real step = interval;
    int squarings = 0;
    for (; - step * (rates[0][0] + rates[1][1] + rates[2][2]) > 0.01; ++squarings) step /= 2;
    Matrix sum{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    Matrix term = sum;
    for (int order = 1; order < 20; ++order) {
        term = product(term, rates, step / order);
        for (std::size_t k = 0; k < 9; ++k) sum[k / 3][k % 3] += term[k / 3][k % 3];
    }
    for (; squarings > 0; --squarings) sum = product(sum, sum, 1);
    return sum;
}

}  // namespace

std::vector<double> exact_releases(const tmgsyn::Parameters& p, const std::vector<double>& times) {
    Matrix rates;
    const Real closing = 1 / Real(p.tau_1 > 0 ? p.tau_1 : 1e-18);  // two states are its limit
    rates[0][0] = -closing;
    if (p.tau_rec > 0) rates[1] = {closing, -1 / Real(p.tau_rec), 0};
    if (p.tau_facil > 0) rates[2][2] = -1 / Real(p.tau_facil);
    Real y = 0;
    Real z = 0;
    Real u = p.u0;
    double last = 0;
    std::vector<double> releases;
    for (const double t : times) {
        const Matrix flow = exponential(rates, t - last);
        z = flow[1][0] * y + flow[1][1] * z;
        y *= flow[0][0];
        u *= p.tau_facil > 0 ? flow[2][2] : 0;
        u += p.U * (1 - u);
        const Real release = (1 - y - z) * u;
        y += release;
        releases.push_back(release.convert_to<double>());
        last = t;
    }
    return releases;
}
