// Mistakes that ports of this synapse are known to make, as models that can be run.
#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "scenario/traces.hpp"

namespace tmgsyn {

enum class Fault {
    none,
    original_formula,  // all of the next three
    // in the state of a stream
    nan_at_equal_taus,
    digits_lost,
    nan_at_zero_interval,
    nan_at_zero_tau_rec,
    two_states,
    no_transfer,
    transfer_unsigned,
    transfer_swapped,
    default_tau_1,
    default_tau_1_in_state,
    taus_in_seconds,
    spike_at_zero,
    u_after_release,
    u0_ignored,
    u0_not_decayed,
    u_rests_at_u0,
    u_rests_at_U,
    stale_u,
    stale_x,
    stale_release,
    shared_state,
    float_state,
    weighted_release,
    // in which spikes count, and when
    times_rounded,
    times_from_clock,
    merged_in_step,
    repeats_dropped,
    unsorted_dropped,
    step_late,
    no_half_step,
    step_early,
    open_boundary,
    exact_clock,
    // in g, i and v
    g_scaled_by_release,
    g_times_release,
    decay_per_stream,
    forward_euler,
    backward_euler,
    plain_decay,
    continuous_g,
    state_adjust,
    g_before_decay,
    i_without_lag,
    first_order_only,
};

struct KnownFault {
    Fault fault;
    std::string_view does;  // completes "a port that ..."; variants of one mistake share it
};

std::span<const KnownFault> known_faults();

// Whether a port with this fault may still solve the right equations.
bool is_of_the_clock(Fault fault);

// The relative error that the original's formula can make near tau_1 = tau_rec; 0 elsewhere.
double digit_loss(const Scenario& scenario);

// A faulty port.
struct Hypothesis {
    Fault fault = Fault::none;
    double factor = 1;                        // on the parameter,
    double Parameters::*parameter = nullptr;  // or without one, on the weights
};

// The scenario's parameters as a faulty port takes them.
Parameters faulty_parameters(Parameters p, const Hypothesis& port);

// The spikes that it takes, with the x and u that make its jumps.
std::vector<Event> faulty_events(const Scenario& scenario, const Hypothesis& port);

// Runs a faulty port for as long as `accept` takes the samples.
// Returns whether it took them all.
bool run_faulty(const Scenario& scenario, const Hypothesis& port,
                const std::function<bool(const Sample&)>& accept);

}  // namespace tmgsyn
