#include "batch/arguments.hpp"

#include <algorithm>
#include <utility>

#include "require.hpp"

namespace tmgsyn::batch {
namespace {

// From a first one that is 0 or more. A short call reads all offsets for a few spikes, so this
// gathers sign bits in a loop of fixed length, which compilers vectorise.
bool ascend(std::span<const std::int64_t> offsets) {
    constexpr std::size_t run = 64;
    std::uint64_t signs = 0;
    for (; offsets.size() > run; offsets = offsets.subspan(run)) {
        for (std::size_t k = 0; k < run; ++k) {
            const auto next = static_cast<std::uint64_t>(offsets[k + 1]);
            signs |= next | (next - static_cast<std::uint64_t>(offsets[k]));
        }
    }
    return signs <= INT64_MAX && std::ranges::is_sorted(offsets);
}

}  // namespace

void check_shape(const Population& population, const Execution& execution) {
    if (execution.threads < 1 || execution.threads > 1024)
        require::fail("threads", "be from 1 to 1024", execution.threads);
    require::index("the number of synapses", population.size, UINT32_MAX);
    const auto& [size, e, tau_1, tau_rec, tau_facil, U, u0, weight, tau_rise, tau_decay] =
        population;
    for (const auto& [name, column] : {std::pair("e", e),
                                       {"tau_1", tau_1},
                                       {"tau_rec", tau_rec},
                                       {"tau_facil", tau_facil},
                                       {"U", U},
                                       {"u0", u0},
                                       {"weight", weight},
                                       {"tau_rise", tau_rise},
                                       {"tau_decay", tau_decay}}) {
        if (!column.fits(size)) {
            throw BadInput(name +
                           (" must be one value, or one for each of the " + std::to_string(size)) +
                           " synapses");
        }
    }
}

void check_shape(const Trains& trains, std::size_t synapses) {
    const auto offsets = trains.offsets;
    if (offsets.size() != synapses + 1) {
        require::fail("the number of offsets", "be " + std::to_string(synapses + 1),
                      static_cast<double>(offsets.size()));
    }
    if (offsets.front() != 0 || offsets.back() != std::ssize(trains.times) || !ascend(offsets)) {
        throw BadInput("offsets must ascend from 0 to the number of spikes, " +
                       std::to_string(trains.times.size()));
    }
}

Parameters parameters_of(const Population& population, std::size_t synapse) try {
    const auto& [size, e, tau_1, tau_rec, tau_facil, U, u0, weight, tau_rise, tau_decay] =
        population;
    require::finite("weight", weight[synapse]);
    return validated(Parameters{e[synapse], tau_1[synapse], tau_rec[synapse], tau_facil[synapse],
                                U[synapse], u0[synapse], tau_rise[synapse], tau_decay[synapse]});
} catch (const BadInput& error) {
    fail_for(synapse, error);
}

void fail_for(std::size_t synapse, const std::exception& error) {
    throw BadInput("synapse " + std::to_string(synapse) + ": " + error.what());
}

}  // namespace tmgsyn::batch
