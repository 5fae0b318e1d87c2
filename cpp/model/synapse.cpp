#include <tmgsyn/synapse.hpp>

#include "decay.hpp"
#include "require.hpp"

namespace tmgsyn {

Synapse::Synapse(const Parameters& p) : p_(validated(p)) {}

std::size_t Synapse::add_stream(double weight) {
    inputs_.push_back({require::finite("weight", weight), {.u = p_.u0}});
    return inputs_.size() - 1;
}

Release Synapse::receive(std::size_t stream, double t) {
    require::index("stream", stream, inputs_.size());
    const double before = conductance(t);
    const Release release = spike(inputs_[stream].state, p_, t);
    g_ = before + jump(stream, release);
    latest_ = t;
    return release;
}

double Synapse::conductance(double t) const {
    return g_ * decay((require::not_before(latest_, t) - latest_) / p_.tau_1);
}

double Synapse::jump(std::size_t stream, const Release& release) const {
    return inputs_.at(stream).weight * release.x * release.u;
}

void Synapse::reset() {
    for (Input& input : inputs_) input.state = {.u = p_.u0};
    g_ = 0;
    latest_ = 0;
}

}  // namespace tmgsyn
