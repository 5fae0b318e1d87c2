// Synapses on one passive compartment in continuous time: what CVODE converges to.
// g is exact, and v is accurate to rounding.
#pragma once

#include <cstddef>
#include <vector>

#include <tmgsyn/cell.hpp>
#include <tmgsyn/synapse.hpp>

namespace tmgsyn {

// Only the constructor allocates. Times must not decrease; BadInput is thrown if they do.
class Continuous {
public:
    explicit Continuous(std::vector<Synapse> synapses, const Cell& cell = {});

    // Advances to t ms and applies a spike there.
    Release receive(std::size_t synapse, std::size_t stream, double t);

    // Advances to t ms. The sample includes the spikes already received at t.
    Sample advance(double t);

private:
    void integrate(double from, double length);
    void quadrature(double from, double length);
    [[nodiscard]] double damping(double from, double length) const;
    [[nodiscard]] bool smooth(double from, double length) const;
    [[nodiscard]] Waveform waveform(std::size_t synapse, double offset) const;

    std::vector<Synapse> synapses_;
    std::vector<Waveform> g_;  // each synapse's at t_
    Cell cell_;
    double t_ = 0;
    double v_;
};

}  // namespace tmgsyn
