#include <tmgsyn/fixed_step.hpp>

#include <utility>

#include "decay.hpp"
#include "require.hpp"

namespace tmgsyn {

FixedStep::FixedStep(std::vector<Synapse> synapses, const Cell& cell, const Stepping& stepping)
    : synapses_(std::move(synapses)),
      membrane_(cell, stepping),
      half_step_(0.5 * stepping.dt),
      sample_{.v = cell.v_init} {
    for (const Synapse& synapse : synapses_) {
        channels_.push_back({.closing = closing_per_step(stepping.dt, synapse.parameters().tau_1)});
    }
}

bool FixedStep::due(double t) const { return t <= sample_.t + half_step_; }

Release FixedStep::receive(std::size_t synapse, std::size_t stream, double t) {
    require::index("synapse", synapse, synapses_.size());
    const Release release = synapses_[synapse].receive(stream, t);
    channels_[synapse].g += synapses_[synapse].jump(stream, release);
    return release;
}

const Sample& FixedStep::step() noexcept {
    sample_.g = 0;
    sample_.i = 0;
    for (std::size_t k = 0; k < channels_.size(); ++k) {
        auto& [g, closing] = channels_[k];
        sample_.i += membrane_.conduct(g, synapses_[k].parameters().e);
        g -= closing * g;
        sample_.g += g;
    }
    sample_.v = membrane_.step();
    // Two rounded half steps: this clock, drift and all, decides which step a spike falls in.
    sample_.t = sample_.t + half_step_ + half_step_;
    return sample_;
}

}  // namespace tmgsyn
