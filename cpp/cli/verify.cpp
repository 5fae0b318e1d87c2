#include "cli/inputs.hpp"
#include "harness/neuron_engine.hpp"
#include "harness/port_engine.hpp"
#include "io/installation.hpp"
#include "report/terminal.hpp"

namespace tmgsyn::cli {

bool verify(const Verify& options) {
    Input input = options.input;
    if (input.scenarios.empty() && input.spikes.empty())
        input.scenarios = {data_folder() / "scenarios"};
    std::vector<Scenario> scenarios = scenarios_of(input);
    for (Scenario& s : scenarios) s.tolerance = overridden(s.tolerance, options.judging);
    NeuronEngine reference({mechanism_of(options.engines), options.reference == "coreneuron", true,
                            options.engines.timeout});
    PortEngine candidate;
    Report report{reference.name(), candidate.name(), reference.info(), {}};
    print_heading(report);
    for (const Scenario& scenario : scenarios) {
        const Tolerance tolerance = scenario.tolerance;
        report.outcomes.push_back(
            {scenario.name, reference.note(scenario),
             compare(reference.run(scenario), candidate.run(scenario), tolerance)});
        print_outcome(report.outcomes.back());
    }
    print_summary(report);
    return report.passed();
}

}  // namespace tmgsyn::cli
