#include <memory>

#include <fmt/format.h>

#include "cli/subcommands.hpp"
#include "engines/neuron/neuron_session.hpp"

namespace tmgsyn::cli {

Action library_command(Flags& flags) {
    const auto coreneuron = std::make_shared<bool>(false);
    flags.toggle("--coreneuron", *coreneuron, "Build libcorenrnmech beside it too");
    return [coreneuron] {
        fmt::print("{}\n", NeuronSession({}, *coreneuron, 0).library());
        return true;
    };
}

}  // namespace tmgsyn::cli
