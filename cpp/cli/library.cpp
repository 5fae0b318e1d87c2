#include <fmt/core.h>

#include "cli/options.hpp"
#include "engines/neuron/neuron_session.hpp"

namespace tmgsyn::cli {

void library(bool coreneuron) { fmt::print("{}\n", NeuronSession({}, coreneuron, 0).library()); }

}  // namespace tmgsyn::cli
