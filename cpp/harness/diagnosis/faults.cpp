#include "harness/diagnosis/faults.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace tmgsyn {

std::span<const KnownFault> known_faults() {
    using enum Fault;
    constexpr std::string_view stale = "takes the jump from the state before its decay";
    constexpr std::string_view gridded = "rounds spike times to the grid before it takes intervals";
    constexpr std::string_view late = "delivers spikes a step late";
    constexpr std::string_view whole_g = "scales the whole of g by the release, not just its jump";
    constexpr std::string_view ignored = "ignores tau_1 and uses 3 ms";
    static constexpr auto table = std::to_array<KnownFault>({
        {nan_at_equal_taus, "divides 0 by 0 at tau_1 = tau_rec"},
        {digits_lost, "loses digits near tau_1 = tau_rec, as the original's formula does"},
        {nan_at_zero_interval, "divides 0 by 0 when tau_rec = 0 meets an interval of 0"},
        {nan_at_zero_tau_rec, "gives NaN at tau_rec = 0"},
        {two_states, "uses the two-state model of 1998, in which released resources skip y"},
        {no_transfer, "does not pass y on to z"},
        {transfer_unsigned, "gets the sign of the flow from y to z wrong when tau_1 > tau_rec"},
        {transfer_swapped, "swaps tau_1 and tau_rec in the flow from y to z"},
        {default_tau_1, ignored},
        {default_tau_1_in_state, ignored},
        {taus_in_seconds, "takes time constants as seconds, not ms"},
        {spike_at_zero, "assumes an earlier spike at t = 0"},
        {u_after_release, "raises u after the release"},
        {u0_ignored, "ignores u0"},
        {u0_not_decayed, "does not decay u0 before the first spike"},
        {u_rests_at_u0, "lets u decay to u0, not to 0"},
        {u_rests_at_U, "lets u decay to U, not to 0"},
        {stale_u, stale},
        {stale_x, stale},
        {stale_release, stale},
        {shared_state, "shares one state between the streams of a synapse"},
        {float_state, "keeps y, z and u in single precision"},
        {weighted_release, "gives weight*x*u as the release, not x*u"},
        {times_rounded, gridded},
        {times_from_clock, gridded},
        {merged_in_step, "merges the spikes that a stream has within one step"},
        {repeats_dropped, "drops a spike that repeats the time of the one before"},
        {unsorted_dropped, "joins streams without sorting, and drops the spikes out of order"},
        {step_late, late},
        {no_half_step, "delivers spikes a step late: those up to t, not up to t + dt/2"},
        {step_early, "delivers spikes early: those up to t + dt, not up to t + dt/2"},
        {open_boundary, "has < for <= at the delivery boundary t + dt/2"},
        {exact_clock, "keeps time as t = n*dt, where NEURON adds two rounded half steps"},
        {g_scaled_by_release, whole_g},
        {g_times_release, whole_g},
        {decay_per_stream, "decays g once for each stream"},
        {forward_euler, "decays g by forward Euler"},
        {backward_euler, "decays g by backward Euler"},
        {plain_decay, "decays g by a factor, where NEURON's g - (1 - factor)*g loses digits"},
        {continuous_g, "gives the exact continuous g, where NEURON's jumps on the grid"},
        {state_adjust, "shrinks each jump by half a step's decay, as nrn_netrec_state_adjust does"},
        {g_before_decay, "records g before the step's decay"},
        {i_without_lag, "gives i without its lag: NEURON's is from the g and v before the step"},
        {first_order_only, "ignores secondorder"},
    });
    return table;
}

bool is_of_the_clock(Fault fault) {
    using enum Fault;
    return fault == float_state || fault == times_rounded || fault == times_from_clock ||
           (fault >= step_late && fault <= exact_clock) || fault >= forward_euler;
}

double digit_loss(const Scenario& scenario) {
    double loss = 0;
    for (const SynapseInput& synapse : scenario.synapses) {
        const Parameters& p = synapse.parameters;
        if (near_singular(p) && p.tau_1 != p.tau_rec)
            loss = std::max(loss, 4 * DBL_EPSILON * p.tau_rec / std::abs(p.tau_1 - p.tau_rec));
    }
    return std::min(loss, 0.1);
}

}  // namespace tmgsyn
