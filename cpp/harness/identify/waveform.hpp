// The response to one spike: its time course, and how it depends on v.
#pragma once

#include <optional>

#include "harness/identify/bench.hpp"

namespace tmgsyn::probing {

struct Waveform {
    enum class Drive { conductance, current, voltage_dependent };

    struct Term {
        double tau = 0;         // ms; 0 for the whole of a response that is no sum of exponentials
        std::string parameter;  // the one that sets it, if any
        Drive drive = Drive::conductance;
        double e = NAN;       // mV
        double relief = NAN;  // the conductance at high_v over that at low_v
    };

    static constexpr double low_v = -83;
    static constexpr double high_v = 37;

    Values current;  // nA, of all copies, each dt from the spike on
    double dt = 0;
    double delay = 0;      // ms until it starts,
    double peak_time = 0;  // until its peak,
    double fall_time = 0;  // and from there to 1/e of it; 0 if it does not get there
    std::vector<Term> rises;
    std::vector<Term> decays;  // a component each, the fastest first
    std::string e_parameter;

    // Whether tmgsyn_net has this shape.
    [[nodiscard]] bool simple() const;
};

// Nothing if one spike gives no finite response.
std::optional<Waveform> find_waveform(const Bench& bench);

// Whether the current is that of a conductance which does not depend on v.
bool ohmic(const Bench& bench);

}  // namespace tmgsyn::probing
