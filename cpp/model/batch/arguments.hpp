// The checks that releases and Batch share. Each throws BadInput.
#pragma once

#include <exception>

#include <tmgsyn/batch.hpp>

namespace tmgsyn::batch {

void check_shape(const Population& population, const Execution& execution);
void check_shape(const Trains& trains, std::size_t synapses);

// Those of one synapse, validated.
Parameters parameters_of(const Population& population, std::size_t synapse);

// Throws the error again, with the synapse that it is about.
[[noreturn]] void fail_for(std::size_t synapse, const std::exception& error);

}  // namespace tmgsyn::batch
