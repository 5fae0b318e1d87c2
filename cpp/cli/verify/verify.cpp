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
#include "report/identify/identities.hpp"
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
    return std::make_unique<CommandEngine>(options.port, options.engines.timeout, options.function);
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

Advice advice_on_mod(const Verify& options, bool refused) {
    const Progress progress("finding out what the file is");
    const MechanismChoice choice = mechanism_of(options.engines);
    try {
        return advice_for_copy(identify(find_neuron(), choice.mod), choice.rename, refused);
    } catch (const EngineFailure&) {
        return {};  // the verdict stands without it
    }
}

// Prints the heading and each verdict as it comes, and stores the reference if asked to.
Report shown_verification(const Verify& options, std::span<const Scenario> scenarios,
                          Report heading) {
    std::optional<Progress> progress;
    VerifyOptions how;
    how.heading = heading;
    how.sketches = !options.judging.html.empty();
    how.shrink_seconds = options.shrink_seconds;
    how.on_start = [](const Report& report) { print_now(heading_text(report)); };
    how.on_outcome = [](const Outcome& outcome) { print_now(outcome_text(outcome)); };
    how.on_task = [&](const std::string& task) {
        progress.reset();
        if (!task.empty()) progress.emplace(task);
    };
    const std::unique_ptr<Engine> candidate = candidate_of(options);
    if (options.converge)
        return converge(scenarios, *candidate, options.judging.rtol.has_value(), how);

    std::unique_ptr<Engine> reference;
    try {
        reference = reference_of(options, scenarios);
    } catch (const MissingName& missing) {
        const std::string advice = advice_on_mod(options, true).text;
        if (advice.empty()) throw;
        const std::string_view cause = missing.what();
        throw BadInput(fmt::format("{}; {}", cause.substr(0, cause.find(';')), advice));
    } catch (const EngineFailure& failure) {
        heading.candidate = candidate->name();
        heading.reference = options.reference;
        heading.stopped = failure.what();
        return heading;
    }
    if (!options.recorded() && !options.record.empty()) {
        how.on_reference = [&](const Scenario& scenario, const Traces& traces) {
            record(options.record, scenario, *reference->mechanism(), traces);
        };
    }
    return verify(scenarios, *reference, *candidate, how);
}

bool run_verify(const Verify& options) {
    if (options.recorded() && options.record.empty()) {
        throw BadInput("--reference recorded needs --record FOLDER, to read the recordings from");
    }
    require::non_negative("--shrink-seconds", options.shrink_seconds);
    Report heading;
    heading.question = options.question();
    if (options.random > 0) heading.seed = options.seed;
    const std::vector<Scenario> scenarios = select_scenarios(options, heading.notes);
    heading.chosen_scenarios = !options.standard() || !heading.notes.empty();
    ReportFiles files(options.judging, files_read(options, scenarios));

    Report report = shown_verification(options, scenarios, std::move(heading));
    for (Outcome& outcome : report.outcomes) {
        if (outcome.shrunk) save_case(*outcome.shrunk, options);
    }
    const auto unexplained = [](const Outcome& outcome) {
        return !outcome.comparison.passed() && outcome.causes.empty();
    };
    if (report.question == Question::copy && !options.recorded() &&
        std::ranges::any_of(report.outcomes, unexplained)) {
        const Advice advice = advice_on_mod(options, false);
        report.identity = advice.text;
        report.misnamed = advice.misnamed;
    }
    if (!report.outcomes.empty()) print_now(summary_text(report));
    files.write(report);
    print_now(answer_text(report));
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
              "The candidate as a shell command; it gets SCENARIO.json RESULTS.csv")
        .excludes("--engine");
    flags.word("--function", options->function, "").needs("--port").group("");  // for tmgsyn.verify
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
    Flag converge = flags.toggle(
        "--converge", options->converge,
        "Ask whether the port solves the same equations, on its own clock; needs no NEURON");
    for (const char* other : {"scenario", "--spikes", "--random", "--net", "--mod", "--mechanism",
                              "--reference", "--record"})
        converge.excludes(other);
    converge.needs("--port");
    return [options] { return run_verify(*options); };
}

}  // namespace tmgsyn::cli
