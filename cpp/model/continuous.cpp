// Between spikes v obeys a linear equation whose integrating factor is known exactly, so only a
// smooth integral is left. Times named `from` and `offset` count from t_.
#include <tmgsyn/continuous.hpp>

#include <algorithm>
#include <limits>
#include <utility>

#include "require.hpp"

namespace tmgsyn {
namespace {

// Gauss-Legendre with six points on [-1, 1]: the positive nodes and their weights.
constexpr std::array<std::pair<double, double>, 3> gauss{{
    {0.2386191860831969, 0.4679139345726910},
    {0.6612093864662645, 0.3607615730481386},
    {0.9324695142031521, 0.1713244923791704},
}};

// The integral of exp(-s/tau) over [0, length].
double exposure(double length, double tau) { return -tau * std::expm1(-length / tau); }

}  // namespace

Continuous::Continuous(std::vector<Synapse> synapses, const Cell& cell)
    : synapses_(std::move(synapses)),
      g_(synapses_.size()),
      cell_(validated(cell)),
      v_(cell.v_init) {}

Release Continuous::receive(std::size_t synapse, std::size_t stream, double t) {
    require::index("synapse", synapse, synapses_.size());
    advance(t);
    const Release release = synapses_[synapse].receive(stream, t);
    g_[synapse] = synapses_[synapse].waveform(t);
    return release;
}

Sample Continuous::advance(double t) {
    if (require::not_before(t_, t) > t_) integrate(0, t - t_);
    t_ = t;
    Sample sample{.t = t, .v = v_};
    for (std::size_t k = 0; k < g_.size(); ++k) {
        g_[k] = synapses_[k].waveform(t);
        sample.g += g_[k].g();
        sample.i += g_[k].g() * (v_ - synapses_[k].parameters().e);
    }
    return sample;
}

Waveform Continuous::waveform(std::size_t synapse, double offset) const {
    return g_[synapse].after(offset, synapses_[synapse].parameters());
}

// A disturbance of v shrinks by exp(-damping) over the interval.
double Continuous::damping(double from, double length) const {
    double sum = cell_.leak() * length;
    for (std::size_t k = 0; k < g_.size(); ++k) {
        const Parameters& p = synapses_[k].parameters();
        const auto [falling, rising] = waveform(k, from);
        sum += falling * exposure(length, decay_time(p));
        if (p.tau_rise > 0) sum -= rising * exposure(length, p.tau_rise);
    }
    return sum / cell_.capacitance();
}

// Whether neither v nor a conductance that still matters changes fast within the interval.
bool Continuous::smooth(double from, double length) const {
    const auto fast = [&](double tau, double now, double at_start) {
        return length > tau / 2 && std::abs(now) > 1e-18 * std::abs(at_start);
    };
    double total = cell_.leak();
    for (std::size_t k = 0; k < g_.size(); ++k) {
        const Parameters& p = synapses_[k].parameters();
        const Waveform now = waveform(k, from);
        if (fast(decay_time(p), now.falling, g_[k].falling) ||
            fast(p.tau_rise, now.rising, g_[k].rising)) {
            return false;
        }
        const double at_end = p.tau_rise > 0 ? now.after(length, p).g() : 0;
        total += std::max(std::abs(now.g()), std::abs(at_end));
    }
    return total * length <= cell_.capacitance() / 2;
}

// Halves the interval until it is smooth. The depth is logarithmic in the stiffness.
// NOLINTNEXTLINE(misc-no-recursion)
void Continuous::integrate(double from, double length) {
    const double half = length / 2;
    if (!std::isfinite(v_) || half == 0) return;
    if (smooth(from, length)) return quadrature(from, length);
    const double late_damping = damping(from + half, half);
    if (!std::isfinite(late_damping)) {
        v_ = std::numeric_limits<double>::quiet_NaN();
        return;
    }
    // Where the second half forgets its starting value, the first half cannot matter.
    if (late_damping < 50) integrate(from, half);
    integrate(from + half, half);
}

// The change of v is the current at the starting voltage, weighted by how much of it survives.
void Continuous::quadrature(double from, double length) {
    double charge = 0;
    for (const auto& [node, weight] : gauss) {
        for (const double elapsed : {(1 - node) * length / 2, (1 + node) * length / 2}) {
            double current = cell_.leak() * (cell_.e_pas - v_);
            for (std::size_t k = 0; k < g_.size(); ++k) {
                current += waveform(k, from + elapsed).g() * (synapses_[k].parameters().e - v_);
            }
            charge += weight * current * std::exp(-damping(from + elapsed, length - elapsed));
        }
    }
    v_ += charge * (length / 2) / cell_.capacitance();
}

}  // namespace tmgsyn
