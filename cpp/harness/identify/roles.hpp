// Which of a file's parameters set the pool, found by varying each.
#pragma once

#include "harness/identify/pool.hpp"

namespace tmgsyn::probing {

// Our parameter is factor times theirs to this power: theirs may be in seconds, or a rate.
struct Link {
    std::string parameter;  // empty: the value is `factor`, whatever is set
    double factor = 1;
    double power = 1;

    [[nodiscard]] bool plain() const { return factor == 1 && power == 1; }
};

struct Pool {
    Source source;
    std::array<Link, 5> links;
    std::vector<std::string> others;  // parameters that change it in some other way
    Bench lively;                     // with values at which every role shows

    // Of the trains that the search did not see, the one with the larger error.
    Values unseen_spikes{}, unseen_values{}, unseen_predicted{};
    double error = 0;
    double deaf_for = 0;
    bool confirmed = true;

    [[nodiscard]] bool has(Slot slot) const { return !links[slot].parameter.empty(); }
    [[nodiscard]] PoolValues values(const Bench& bench) const;
    // The bench with this parameter of ours set, if the file has one for it.
    [[nodiscard]] Bench set(const Bench& bench, Slot slot, double value) const;
};

// Nothing if our equations miss the designed train. `decay` is the response's time constant:
// amplitudes alone cannot tell tau_1 from tau_rec.
std::optional<Pool> find_pool(const Bench& start, double decay);

}  // namespace tmgsyn::probing
