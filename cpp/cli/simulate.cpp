#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include <fmt/format.h>

#include "cli/inputs.hpp"
#include "cli/subcommands.hpp"
#include "engines/batch_engine.hpp"
#include "engines/neuron/neuron_engine.hpp"
#include "engines/port_engine.hpp"
#include "files/trace_file.hpp"
#include "report/formats.hpp"
#include "report/progress.hpp"
#include "system/messages.hpp"
#include "system/output_file.hpp"

namespace tmgsyn::cli {
namespace {

struct Simulate {
    Input input;
    Engines engines;
    std::string engine = "port";
    std::string output = "-";
    std::string events;
    std::string plot;
};

std::unique_ptr<Engine> engine_of(const Simulate& options) {
    const MechanismChoice mechanism = mechanism_of(options.engines);
    const bool named = !mechanism.mod.empty() || !mechanism.name.empty();
    if (options.engine == "neuron" || options.engine == "coreneuron") {
        // A mechanism that the user names is the one that runs, sound or not.
        return std::make_unique<NeuronEngine>(NeuronEngine::Options{
            mechanism, options.engine == "coreneuron", !named, options.engines.timeout});
    }
    if (named) throw BadInput("--mod and --mechanism need --engine neuron or coreneuron");
    if (options.engine == "batch")
        return std::make_unique<BatchEngine>(Execution{options.engines.threads});
    return std::make_unique<PortEngine>();
}

Scenario scenario_of(const Input& input) {
    if (input.scenarios.size() != (input.spikes.empty() ? 1 : 0)) {
        throw BadInput("simulate takes one scenario file, or --spikes FILE");
    }
    if (input.spikes.empty() && std::filesystem::is_directory(input.scenarios[0])) {
        throw BadInput(input.scenarios[0] + ": this is a folder; simulate takes one scenario file");
    }
    return std::move(scenarios_of(input).front());
}

// Says whether it did. v takes up whatever g and i hold.
bool warn_if_not_finite(const Traces& piece) {
    const auto found = std::ranges::find_if(piece.v, [](double v) { return !std::isfinite(v); });
    if (found == piece.v.end()) return false;
    notice(fmt::format("warning: the traces are not finite from t = {:g} ms",
                       piece.t[static_cast<std::size_t>(found - piece.v.begin())]));
    return true;
}

void simulate(const Simulate& options) {
    const Scenario scenario = scenario_of(options.input);
    const bool with_events = !options.events.empty();
    if (with_events && options.engine == "coreneuron") {
        throw BadInput("--events needs another engine: CoreNEURON shows streams only at the end");
    }
    std::vector<std::filesystem::path> inputs = scenario.sources;
    inputs.push_back(mechanism_of(options.engines).file());
    check_outputs({options.output, options.events, options.plot}, inputs);

    OutputFile traces(options.output);
    std::optional<OutputFile> events;
    if (with_events) events.emplace(options.events);
    std::optional<OutputFile> plot;
    if (!options.plot.empty()) plot.emplace(options.plot);
    const std::unique_ptr<Engine> engine = engine_of(options);
    if (const std::string note = engine->note(scenario); !note.empty()) notice(note);

    Sketch sketch = plot ? start_sketch(scenario) : Sketch{};
    std::optional<Progress> progress;
    if (options.output != "-" || isatty(STDOUT_FILENO) == 0)
        progress.emplace("running " + engine->name());
    bool started = false;
    bool warned = false;
    std::size_t sample_count = 0;
    std::size_t event_count = 0;
    engine->stream(scenario, with_events, [&](const Traces& piece) {
        if (!std::exchange(started, true)) {
            traces.write(trace_header);
            if (events) events->write(event_header);
        }
        traces.write(trace_rows(piece));
        if (events) events->write(event_rows(piece));
        extend_sketch(sketch, piece);
        warned = warned || warn_if_not_finite(piece);
        sample_count += piece.t.size();
        if (progress)
            progress->update(std::to_string(100 * sample_count / scenario.run.samples()) +
                             " % written");
        event_count += piece.events.size();
    });
    if (events && event_count != scenario.spike_count()) {
        throw BadInput("--events needs a mechanism whose NetCons hold weight, y, z, u and tsyn");
    }
    if (plot) plot->write(svg_figure(sketch, scenario.name));
    traces.commit();
    if (plot) plot->commit();
    if (events) events->commit();
}

}  // namespace

Action simulate_command(Flags& flags) {
    const auto options = std::make_shared<Simulate>();
    flags.list("scenario", options->input.scenarios, "A scenario file");
    flags.choice("--engine", options->engine, {"port", "batch", "neuron", "coreneuron"},
                 "Default: port");
    flags.path("-o,--output", options->output, "CSV of t, g, i, v; default: standard output");
    flags.path("--events", options->events, "CSV with a row for each spike");
    flags.path("--plot", options->plot, "Draw the run as SVG");
    declare(flags, options->engines);
    declare(flags, options->input);
    return [options] {
        simulate(*options);
        return true;
    };
}

}  // namespace tmgsyn::cli
