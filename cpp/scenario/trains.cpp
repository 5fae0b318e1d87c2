#include "scenario/trains.hpp"

#include "scenario/random.hpp"

namespace tmgsyn {

std::vector<double> regular_train(double start, double rate, std::size_t count) {
    std::vector<double> times(count);
    for (std::size_t k = 0; k < times.size(); ++k) {
        times[k] = start + static_cast<double>(k) * 1000 / rate;
    }
    return times;
}

std::vector<double> poisson_train(double start, double stop, double rate, std::uint64_t seed) {
    Random random(seed);
    std::vector<double> times;
    // The sum runs apart from `start`, beside which a short interval could round to nothing.
    for (double sum = 0; rate > 0;) {
        sum += random.exponential() * 1000 / rate;
        if (sum >= stop - start) break;
        times.push_back(start + sum);
    }
    return times;
}

}  // namespace tmgsyn
