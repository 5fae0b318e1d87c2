// A synapse with some parameters set, and each spike's amplitude as recovered from its current.
#pragma once

#include <cmath>

#include "engines/neuron/probe.hpp"
#include "harness/identify/least_squares.hpp"

namespace tmgsyn::probing {

// Relative differences below this are rounding.
inline constexpr double exact = 1e-8;

// Spike times in whole ms. The search sees only the first train. The others stay below 50 spikes,
// for which some mechanisms have room.
inline const Values designed_train{4,   6,   9,   14,  26,  28,  73,  81,  101, 221,
                                   224, 254, 269, 519, 525, 585, 587, 594, 612, 700};
inline const Values unseen_pauses{11,  12,  31,  51,   71,   91,   111,  131,
                                  700, 705, 740, 3700, 3703, 3790, 4100, 4117};
inline const Values unseen_bursts{2,   5,   8,   11,  14,  17,  20,  23,  26,  29,  64,  65,
                                  90,  97,  104, 111, 118, 125, 132, 139, 290, 330, 334, 352,
                                  353, 360, 395, 440, 442, 470, 640, 650, 660, 670, 680, 690};

struct Observation {
    Values spikes;
    Values amplitudes;  // nA at the peak; empty if it failed, or gave no response to one spike
    Values standing;    // nA: the current just before each spike
    std::vector<Values> weights;
    double remainder = NAN;    // what the amplitudes leave of the current, relative to its peak
    double tolerance = exact;  // for the amplitudes' rms error, relative to the largest

    // Whether the current is a sum of multiples of the response to one spike.
    [[nodiscard]] bool one_shape() const { return remainder < 10 * exact; }
};

struct Bench {
    enum class Method {
        single,
        weights,       // only the weight vector is of interest
        extrapolated,  // to dt = 0, for a pool that is integrated step by step
        averaged,      // over many copies, for random release
    };

    Probe* probe;
    Experiment base{};
    Method method = Method::single;
    bool leaks = false;  // it passes a current without spikes, which is then subtracted

    [[nodiscard]] double value(const std::string& parameter) const;
    [[nodiscard]] Bench with(const std::string& parameter, double value) const;
    template <class Value>
    [[nodiscard]] Bench with(Value Experiment::*member, Value value) const {
        Bench changed = *this;
        changed.base.*member = value;
        return changed;
    }

    // Runs on for `tail` ms after the last spike.
    [[nodiscard]] Measurement run(const Values& spikes, double tail = 20) const;
    // The current for `length` ms from a spike at the designed train's start.
    [[nodiscard]] Values response(double length) const;
    [[nodiscard]] Observation observe(const Values& spikes = designed_train) const;
};

// Other values for a parameter: one of them should matter, whether it is a share or a time.
Values trial_values(double value);

// The same, far enough to stand out of the noise of an average.
Values bold_values(double value);

}  // namespace tmgsyn::probing
