// The least-squares problem, in coordinates in which a step means about as much everywhere.
#pragma once

#include <array>

#include "pool.hpp"

namespace tmgsyn::fitting {

// The coordinates are log U, log(1 + tau/tau_unit), which reaches tau = 0, and log scale.
enum Axis : std::size_t { U_axis, rec_axis, facil_axis, scale_axis };
using Place = std::array<double, 4>;
using Axes = std::vector<Axis>;

struct Candidate {
    Place at{};
    double loss = 0;  // over the conditions' means
};

class Problem {
public:
    // Throws BadInput as best_fit does.
    Problem(std::span<const Sweep> sweeps, const Held& held);

    // The model's mean in each condition. With `solve_scale`, a free scale is first set to its
    // best.
    [[nodiscard]] Vector means(Place& at, bool solve_scale = false) const;
    // Their squares sum to the loss.
    [[nodiscard]] Vector residuals(Place& at, bool solve_scale) const;
    [[nodiscard]] Vector slope(const Place& at, const Vector& residual, Axis axis,
                               bool solve_scale) const;

    [[nodiscard]] bool is_free(Axis axis) const { return !held_[axis]; }
    [[nodiscard]] double value(Axis axis, const Place& at) const;  // in the caller's units
    [[nodiscard]] BestFit model(const Candidate& candidate) const;

    Pool pool;
    Vector weights;     // the root of each condition's count
    double signal = 0;  // the loss of a model that is 0 throughout
    Axes free;
    // Coordinates to search from, from the lower bound to the upper. Between a bound and its
    // neighbour the loss may be level. The scale has only its bounds.
    std::array<Vector, 4> ladders;

private:
    void require_enough() const;
    void build_ladders();
    [[nodiscard]] Parameters parameters(const Place& at) const;

    std::array<std::optional<double>, 4> held_;
    double tau_1_;
    double tau_unit_ = 1;  // ms
};

}  // namespace tmgsyn::fitting
