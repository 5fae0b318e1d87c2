#pragma once

#include <array>

#include "cli/flags.hpp"

namespace tmgsyn::cli {

Action simulate_command(Flags& flags);
Action verify_command(Flags& flags);
Action compare_command(Flags& flags);
Action fit_command(Flags& flags);
Action identify_command(Flags& flags);
Action library_command(Flags& flags);
Action run_command(Flags& flags);

inline constexpr std::array subcommands{
    Subcommand{"simulate", "Run one scenario and write its traces", simulate_command},
    Subcommand{"verify", "Compare a port with NEURON on the same spikes", verify_command},
    Subcommand{"compare", "Compare two trace files", compare_command},
    Subcommand{"fit", "Fit U, tau_rec and tau_facil to recorded amplitudes", fit_command},
    Subcommand{"identify", "Find by experiment what the synapse in a mod file is",
               identify_command},
    Subcommand{"library", "Print the path of the compiled mechanisms, for nrniv -dll",
               library_command},
    Subcommand{"run", "Run MODEL.hoc or MODEL.py [ARGUMENT]... with both mechanisms loaded",
               run_command},
};

// `run MODEL ...`. A model's arguments are its own, so they bypass the parser.
[[noreturn]] void run_model(const std::vector<std::string>& arguments);

}  // namespace tmgsyn::cli
