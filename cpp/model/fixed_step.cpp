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
        const Parameters& p = synapse.parameters();
        channels_.push_back({{},
                             {closing_per_step(stepping.dt, decay_time(p)),
                              p.tau_rise > 0 ? closing_per_step(stepping.dt, p.tau_rise) : 0}});
    }
}

bool FixedStep::due(double t) const { return t <= sample_.t + half_step_; }

Release FixedStep::receive(std::size_t synapse, std::size_t stream, double t) {
    require::index("synapse", synapse, synapses_.size());
    const Release release = synapses_[synapse].receive(stream, t);
    const double amount = synapses_[synapse].jump(stream, release);
    Waveform& waveform = channels_[synapse].waveform;
    waveform.falling += amount;
    if (synapses_[synapse].parameters().tau_rise > 0) waveform.rising += amount;
    return release;
}

const Sample& FixedStep::step() noexcept {
    sample_.g = 0;
    sample_.i = 0;
    for (std::size_t k = 0; k < channels_.size(); ++k) {
        auto& [waveform, share] = channels_[k];
        sample_.i += membrane_.conduct(waveform.g(), synapses_[k].parameters().e);
        waveform.falling -= share.falling * waveform.falling;
        waveform.rising -= share.rising * waveform.rising;
        sample_.g += waveform.g();
    }
    sample_.v = membrane_.step();
    // Two rounded half steps: this clock, drift and all, decides which step a spike falls in.
    sample_.t = sample_.t + half_step_ + half_step_;
    return sample_;
}

}  // namespace tmgsyn
