// Synapses with similar tau_1, whose summed conductance takes 16 modes however many they are.
//
// n steps after a jump, a synapse that loses the share c in a step has (1 - c)^n of it left.
// While c varies by a factor of 1.6 or less, Chebyshev interpolation at 16 values of c gives that
// power to 1e-15 for every n at once. So a jump is spread over 16 modes with Lagrange's weights,
// and only the modes are stepped. A group with 16 values of c or fewer uses just those.
#pragma once

#include <vector>

#include "batch/kernels.hpp"

namespace tmgsyn::batch {

// All that is kept for a synapse: 88 bytes.
struct Member {
    double tau_1, tau_rec, tau_facil, U, weight;
    double drive;  // e - v_init. Sums of g times this lose no digits where e is close to v.
    Stream state;
    std::uint32_t synapse;
    std::uint32_t applied;  // spikes of the trains fed last
};

// What synapses add up to in each step of a block.
struct Sums {
    std::vector<double> jumps;  // µS, at its start
    std::vector<double> ge;     // µS mV, after those
    std::vector<double> g;      // µS, at its end
};

// The steps at hand: step n takes the spikes up to limits[n] ms that no earlier one has.
struct Block {
    const Kernels& kernels;
    const Trains& trains;
    std::span<const double> limits;
    double dt;
};

// Room that a thread reuses.
struct Scratch {
    std::vector<ModeValues> shares;
    std::vector<Deposit> deposits;
    std::vector<Deposit> ordered;
    std::vector<std::uint32_t> starts;
};

class Group {
public:
    // Sorts the members into groups, which keep views of them.
    static void form(std::span<Member> members, double dt, std::vector<Group>& groups);

    void advance(const Block& block, Scratch& scratch, Sums& sums);

    // Applies the remaining spikes of these trains to their streams, and holds back the jumps.
    void drain(const Kernels& kernels, const Trains& trains);

private:
    struct Held {
        double t;
        double jump;
        const Member* member;
    };

    Group(std::span<Member> members, std::span<const double> closings);

    template <class Start, class Take>
    void apply_spikes(const Kernels& kernels, const Trains& trains, double until,
                      const Start& start, const Take& take);
    std::uint32_t add_share(double closing, const Kernels& kernels, Scratch& scratch) const;

    Modes modes_{};
    ModeValues closing_{};
    std::span<Member> members_;
    bool interpolated_;
    std::vector<Held> held_;
};

}  // namespace tmgsyn::batch
