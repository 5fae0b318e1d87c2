#include <tmgsyn/synapse.hpp>

#include "decay.hpp"
#include "require.hpp"

namespace tmgsyn {

Waveform Waveform::after(double d, const Parameters& p) const {
    return {falling * decay(d / decay_time(p)),
            p.tau_rise > 0 ? rising * decay(d / p.tau_rise) : 0};
}

Synapse::Synapse(const Parameters& p) : p_(validated(p)), peak_(waveform_peak(p)) {}

std::size_t Synapse::add_stream(double weight) {
    inputs_.push_back({require::finite("weight", weight), {.u = p_.u0}});
    return inputs_.size() - 1;
}

Release Synapse::receive(std::size_t stream, double t) {
    require::index("stream", stream, inputs_.size());
    g_ = waveform(t);
    const Release release = spike(inputs_[stream].state, p_, t);
    const double amount = jump(stream, release);
    g_.falling += amount;
    if (p_.tau_rise > 0) g_.rising += amount;
    latest_ = t;
    return release;
}

double Synapse::conductance(double t) const { return waveform(t).g(); }

Waveform Synapse::waveform(double t) const {
    return g_.after(require::not_before(latest_, t) - latest_, p_);
}

double Synapse::jump(std::size_t stream, const Release& release) const {
    return inputs_.at(stream).weight * release.x * release.u / peak_;
}

void Synapse::reset() {
    for (Input& input : inputs_) input.state = {.u = p_.u0};
    g_ = {};
    latest_ = 0;
}

}  // namespace tmgsyn
