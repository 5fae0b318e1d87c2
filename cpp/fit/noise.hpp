// What the scatter of the data allows. It takes no model of the noise: only that sweeps are
// independent of each other or, where they are too few, that responses are.
#pragma once

#include "problem.hpp"

namespace tmgsyn::fitting {

class Noise {
public:
    Noise(const Problem& problem, const Candidate& best);

    // Whether the other's loss exceeds the best by no more than chance gives 95 % of the time.
    [[nodiscard]] bool allows(const Candidate& other) const;

    [[nodiscard]] std::optional<Misfit> misfit() const { return misfit_; }
    [[nodiscard]] bool by_sweeps() const { return by_sweeps_; }

private:
    struct Scatter {
        double variance = 0;
        double df = 0;  // the degrees of freedom of that estimate
    };

    // `direction` is a change of the mean in each condition.
    [[nodiscard]] Scatter along(const Vector& direction) const;
    [[nodiscard]] std::optional<Misfit> test_the_model() const;

    const Problem& problem_;
    Candidate best_;
    Vector means_;
    Vector residuals_;
    std::vector<Vector> slopes_;  // of the residuals, along each free axis
    std::vector<Vector> basis_;   // of what they span, for one response and not for a mean
    std::vector<std::span<const Sample>> independent_;
    bool by_sweeps_ = true;
    std::optional<Misfit> misfit_;
    bool bent_ = false;  // a misfit, and not the slopes alone, gives the loss its curvature
};

}  // namespace tmgsyn::fitting
