#pragma once

#include <cstddef>
#include <vector>

#include <tmgsyn/stream.hpp>

namespace tmgsyn {

// A conductance as the difference of two exponentials, in µS.
struct Waveform {
    double falling = 0;  // decays with decay_time(p)
    double rising = 0;   // decays with p.tau_rise; 0 without a rise time

    [[nodiscard]] double g() const { return falling - rising; }

    // What is left of the two, d ms later.
    [[nodiscard]] Waveform after(double d, const Parameters& p) const;
};

// A conductance that any number of independent streams feed. A spike adds a response whose peak
// is weight * x * u. Only add_stream allocates.
class Synapse {
public:
    // Throws BadInput for a parameter out of range.
    explicit Synapse(const Parameters& p = {});

    // Adds a stream with a finite weight in µS and returns its index, counted from 0.
    std::size_t add_stream(double weight);

    // Applies a spike at t ms. Throws BadInput, and changes nothing, for an unknown stream or
    // a time before the synapse's latest spike.
    Release receive(std::size_t stream, double t);

    // The exact conductance in µS at t ms, no earlier than the latest spike and including it.
    [[nodiscard]] double conductance(double t) const;
    [[nodiscard]] Waveform waveform(double t) const;

    // What a release on a stream adds to the conductance, or with a rise time to each of its two
    // exponentials, in µS, rounded as in NEURON.
    [[nodiscard]] double jump(std::size_t stream, const Release& release) const;

    // Returns every stream to its state at t = 0.
    void reset();

    [[nodiscard]] const Parameters& parameters() const { return p_; }
    [[nodiscard]] const Stream& state(std::size_t stream) const { return inputs_.at(stream).state; }

private:
    struct Input {
        double weight = 0;
        Stream state;
    };

    Parameters p_;
    double peak_;  // waveform_peak(p_)
    std::vector<Input> inputs_;
    Waveform g_;  // just after the spike at latest_
    double latest_ = 0;
};

}  // namespace tmgsyn
