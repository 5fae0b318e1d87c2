#include <algorithm>
#include <memory>

#include <fmt/format.h>

#include "cli/subcommands.hpp"
#include "cli/verify/options.hpp"
#include "engines/batch_engine.hpp"
#include "engines/command_engine.hpp"
#include "engines/neuron/neuron_engine.hpp"
#include "engines/port_engine.hpp"
#include "engines/recording.hpp"
#include "files/text/tokens.hpp"
#include "harness/verification.hpp"
#include "model/require.hpp"
#include "report/progress.hpp"
#include "report/terminal.hpp"

namespace tmgsyn::cli {
namespace {

std::vector<std::filesystem::path> files_read(const Verify& options,
                                              std::span<const Scenario> scenarios) {
    const MechanismChoice choice = mechanism_of(options.engines);
    std::vector<std::filesystem::path> files{choice.file(), choice.net_file(), stable_mod_file()};
    for (const Scenario& scenario : scenarios) {
        files.insert(files.end(), scenario.sources.begin(), scenario.sources.end());
        if (!options.record.empty()) files.push_back(recording_path(options.record, scenario));
    }
    std::error_code no_file;
    for (const std::string_view word : tokens_of(options.port, ' ')) {
        if (std::filesystem::is_regular_file(word, no_file)) files.emplace_back(word);
    }
    return files;
}

std::unique_ptr<Engine> candidate_of(const Verify& options) {
    if (options.engine == "batch")
        return std::make_unique<BatchEngine>(Execution{options.engines.threads});
    if (options.port.empty()) return std::make_unique<PortEngine>();
    return std::make_unique<CommandEngine>(options.port, options.engines.timeout);
}

std::unique_ptr<Engine> reference_of(const Verify& options, std::span<const Scenario> scenarios) {
    const Progress progress("starting the engines");
    const MechanismChoice mechanism = mechanism_of(options.engines);
    if (options.recorded())
        return std::make_unique<RecordedEngine>(options.record, mechanism, scenarios);
    if (!options.record.empty()) std::filesystem::create_directories(options.record);
    return std::make_unique<NeuronEngine>(NeuronEngine::Options{
        mechanism, options.reference == "coreneuron", true, options.engines.timeout});
}

// Traces can agree without a test of the mechanism that the heading names.
void warn_of_idle_mechanism(const Verify& options, std::span<const Scenario> scenarios,
                            const Engine& reference, std::vector<std::string>& notes) {
    const auto silent = [](const Scenario& s) { return s.spike_count() == 0; };
    const auto replaced = [&](const Scenario& s) { return !reference.note(s).empty(); };
    if (std::ranges::all_of(scenarios, silent)) {
        notes.emplace_back("warning: no scenario has a spike");
    } else if (!options.engines.mod.empty() && std::ranges::all_of(scenarios, replaced)) {
        notes.push_back(
            fmt::format("warning: {} itself was not run, since it is unsound on every scenario",
                        options.engines.mod));
    }
}

// Prints the heading and each verdict as it comes, and stores the reference if asked to.
Report shown_verification(const Verify& options, std::span<const Scenario> scenarios,
                          Report heading) {
    const std::unique_ptr<Engine> candidate = candidate_of(options);
    heading.candidate = candidate->name();
    heading.reference = options.reference;
    std::unique_ptr<Engine> reference;
    try {
        reference = reference_of(options, scenarios);
    } catch (const EngineFailure& failure) {
        heading.stopped = failure.what();
        return heading;
    }
    heading.reference = reference->name();
    const std::optional<MechanismInfo> mechanism = heading.mechanism = reference->mechanism();
    warn_of_idle_mechanism(options, scenarios, *reference, heading.notes);
    print_heading(heading);

    std::optional<Progress> progress;
    VerifyOptions how;
    how.sketches = !options.judging.html.empty();
    how.shrink_seconds = options.shrink_seconds;
    how.on_outcome = print_outcome;
    how.on_task = [&](const std::string& task) {
        progress.reset();
        if (!task.empty()) progress.emplace(task);
    };
    if (!options.recorded() && !options.record.empty()) {
        how.on_reference = [&](const Scenario& scenario, const Traces& traces) {
            record(options.record, scenario, *mechanism, traces);
        };
    }
    Report report = verify(scenarios, *reference, *candidate, how);
    report.seed = heading.seed;
    report.notes = heading.notes;
    return report;
}

bool run_verify(const Verify& options) {
    if (options.recorded() && options.record.empty()) {
        throw BadInput("--reference recorded needs --record FOLDER, to read the recordings from");
    }
    require::non_negative("--shrink-seconds", options.shrink_seconds);
    Report heading;
    if (options.random > 0) heading.seed = options.seed;
    const std::vector<Scenario> scenarios = select_scenarios(options, heading.notes);
    ReportFiles files(options.judging, files_read(options, scenarios));

    Report report = shown_verification(options, scenarios, std::move(heading));
    for (Outcome& outcome : report.outcomes) {
        if (outcome.shrunk) save_case(*outcome.shrunk, options);
    }
    if (!report.outcomes.empty()) print_summary(report);
    files.write(report);
    if (!report.stopped.empty()) throw EngineFailure(report.stopped);
    return report.passed();
}

}  // namespace

Action verify_command(Flags& flags) {
    const auto options = std::make_shared<Verify>();
    flags.list("scenario", options->input.scenarios,
               "Scenario files, or folders of them; default: the standard suite");
    flags.choice("--engine", options->engine, {"port", "batch"}, "The candidate; default: port");
    flags
        .text("--port", options->port, "COMMAND",
              "The candidate as a shell command; it gets SCENARIO.json TRACES.csv")
        .excludes("--engine");
    flags.choice("--reference", options->reference, {"neuron", "coreneuron", "recorded"},
                 "Default: neuron");
    flags.path("--record", options->record,
               "The folder to store the reference in, or to read it from");
    flags.whole("--random", options->random, 1, 1'000'000, "Run this many random scenarios");
    flags.whole("--seed", options->seed, 0, UINT64_MAX, "For --random; default 1")
        .needs("--random");
    flags.toggle("--net", options->net,
                 "Also tmgsyn_net's scenarios, for a --port, a --mod or --random");
    flags.list("--skip", options->skip, "Leave out scenarios by name, as in 'continuous-*'");
    flags.path("--failures", options->failures,
               "The folder for shrunk cases; default tmgsyn-failures");
    flags.number("--shrink-seconds", options->shrink_seconds, "Time for shrinking; default 20");
    declare(flags, options->engines);
    declare(flags, options->judging);
    declare(flags, options->input);
    return [options] { return run_verify(*options); };
}

}  // namespace tmgsyn::cli
