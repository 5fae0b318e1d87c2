#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace tmgsyn {

// Names, units and defaults are those of the NEURON mechanisms. All values are finite.
struct Parameters {
    double e = -90;           // mV, reversal potential
    double tau_1 = 3;         // ms, >= 0: decay of y; 0, with a tau_decay, is the two-state model
    double tau_rec = 100;     // ms, >= 0: recovery from z; 0 is instant
    double tau_facil = 1000;  // ms, >= 0: decay of u; 0 turns facilitation off
    double U = 0.04;          // in [0, 1]: release probability at rest
    double u0 = 0;            // in [0, 1]: u at t = 0
    double tau_rise = 0;      // ms, >= 0 and below 0.9999 of the decay: rise of g; with 0, g jumps
    double tau_decay = 0;     // ms, >= 0: decay of g; 0 means tau_1

    bool operator==(const Parameters&) const = default;
};

// The two synapses of Tsodyks, Uziel and Markram (2000).
inline constexpr Parameters depressing{.e = 0, .tau_rec = 800, .tau_facil = 0, .U = 0.5};
inline constexpr Parameters facilitating{};

// "depressing" or "facilitating". Throws BadInput for any other name.
Parameters preset(std::string_view name);

// Returns its argument, or throws BadInput naming the first parameter out of range.
Parameters validated(const Parameters& p);

// Whether |tau_1/tau_rec - 1| < 0.01. Here the original mechanism loses digits or gives NaN,
// and this library leaves the original's arithmetic for a form that is exact at the limit.
bool near_singular(const Parameters& p);

// Whether tau_rise or tau_decay is in use. Of the mechanisms, only tmgsyn_net has them.
inline bool needs_net(const Parameters& p) { return p.tau_rise != 0 || p.tau_decay != 0; }

// The time constant in ms with which g decays.
inline double decay_time(const Parameters& p) { return p.tau_decay > 0 ? p.tau_decay : p.tau_1; }

// The peak of exp(-t/decay_time) - exp(-t/tau_rise). It is 1 without a rise time.
double waveform_peak(const Parameters& p);

// A member of a struct of doubles, for code that reads or writes them by name.
template <class Struct>
struct Field {
    std::string_view name;
    double Struct::*member;
};

// Those of tmgsyn and tmgsyn_stable.
inline constexpr std::array<Field<Parameters>, 6> parameter_fields{{
    {"e", &Parameters::e},
    {"tau_1", &Parameters::tau_1},
    {"tau_rec", &Parameters::tau_rec},
    {"tau_facil", &Parameters::tau_facil},
    {"U", &Parameters::U},
    {"u0", &Parameters::u0},
}};

// Those of tmgsyn_net: the same six, then tau_rise and tau_decay.
inline constexpr auto net_parameter_fields = [] {
    std::array<Field<Parameters>, 8> fields{};
    std::copy(parameter_fields.begin(), parameter_fields.end(), fields.begin());
    fields[6] = {"tau_rise", &Parameters::tau_rise};
    fields[7] = {"tau_decay", &Parameters::tau_decay};
    return fields;
}();

}  // namespace tmgsyn
