// Every flag. They stand in one file because CLI11 is slow to compile.
#include <CLI/CLI.hpp>

#include <tmgsyn/error.hpp>

#include "cli/inputs.hpp"
#include "cli/options.hpp"

namespace tmgsyn::cli {
namespace {

// CLI11 reads doubles through long double, which can round twice.
template <class Target>
CLI::Option* add_number(CLI::App& app, const std::string& flag, Target& target,
                        const std::string& help) {
    const auto store = [&target, flag](const std::string& text) {
        target = parse_number(flag, text);
    };
    return app.add_option_function<std::string>(flag, store, help)->type_name("NUMBER");
}

// CLI11 would take -1 for the largest number, and 010 for 8.
template <class Whole>
CLI::Option* add_whole(CLI::App& app, const std::string& flag, Whole& target, std::uint64_t least,
                       std::uint64_t most, const std::string& help) {
    const auto store = [=, &target](const std::string& text) {
        target = static_cast<Whole>(parse_whole(flag, text, least, most));
    };
    return app.add_option_function<std::string>(flag, store, help)->type_name("N");
}

CLI::Option* add_path(CLI::App& app, const std::string& flag, std::string& target,
                      const std::string& help) {
    const auto filled = [](const std::string& text) { return text.empty() ? "is empty" : ""; };
    return app.add_option(flag, target, help)->type_name("PATH")->check(filled);
}

CLI::Option* add_text(CLI::App& app, const std::string& flag, std::string& target,
                      const std::string& form, const std::string& help) {
    return add_path(app, flag, target, help)->type_name(form);
}

void add_input(CLI::App& app, Input& input) {
    CLI::Option* spikes = add_path(app, "--spikes", input.spikes,
                                   "In place of a scenario: one synapse, one stream for each id");
    spikes->excludes("scenario");
    for (CLI::Option* option : {
             app.add_option("--preset", input.preset, "depressing or facilitating"),
             app.add_option("--set", input.settings, "A parameter, as in U=0.3")
                 ->allow_extra_args(false),
             add_number(app, "--weight", input.weight, "µS; default 0.01"),
             add_number(app, "--tstop", input.tstop,
                        "ms; default: until the last response has decayed"),
             add_number(app, "--dt", input.dt, "ms; default 0.025"),
             add_text(app, "--ids", input.reading.ids, "LIST", "Only these, as in 0,3,10-19"),
             add_text(app, "--population", input.reading.population, "NAME", "Only this one"),
             add_text(app, "--time-unit", input.reading.time_unit, "s|ms|us",
                      "Default: the file's, or else ms"),
             add_text(app, "--columns", input.reading.columns, "LIST",
                      "Each column as time, id, population or skip"),
             add_text(app, "--trains", input.reading.trains, "rows|columns",
                      "Each row, or each column, is one train"),
             add_text(app, "--decimal", input.reading.decimal, "point|comma", "The decimal mark"),
         }) {
        option->needs(spikes)->group("With --spikes");
    }
}

void add_engines(CLI::App& app, Engines& engines) {
    add_path(app, "--mod", engines.mod, "The mod file for NEURON, in place of ours");
    app.add_option("--mechanism", engines.mechanism, "tmgsyn, tmgsyn_stable, or the one in --mod");
    app.add_option("--rename", engines.rename, "What --mod calls a variable, as in tau_1=tau")
        ->delimiter(',')
        ->allow_extra_args(false)
        ->needs("--mod");
    add_number(app, "--timeout", engines.timeout, "Seconds for NEURON or a port on one scenario");
    add_whole(app, "--threads", engines.threads, 1, 1024, "For --engine batch; default 1");
}

void add_judging(CLI::App& app, Judging& judging) {
    add_number(app, "--rtol", judging.rtol, "Allowed error, relative to the reference's peak");
    add_number(app, "--atol", judging.atol, "Allowed error on top of that, in the signal's unit");
    add_path(app, "--json", judging.json, "Write the report as JSON");
    add_path(app, "--junit", judging.junit, "Write the report as JUnit XML");
    add_path(app, "--html", judging.html, "Write the report as one page, with plots");
}

CLI::App* add_simulate(CLI::App& parent, Simulate& options) {
    CLI::App& app = *parent.add_subcommand("simulate", "Run one scenario and write its traces");
    app.add_option("scenario", options.input.scenarios, "A scenario file");
    app.add_option("--engine", options.engine, "Default: port")
        ->check(CLI::IsMember({"port", "batch", "neuron", "coreneuron"}));
    add_path(app, "-o,--output", options.output, "CSV of t, g, i, v; default: standard output");
    add_path(app, "--events", options.events, "CSV with a row for each spike");
    add_path(app, "--plot", options.plot, "Draw the run as SVG");
    add_engines(app, options.engines);
    add_input(app, options.input);
    return &app;
}

CLI::App* add_verify(CLI::App& parent, Verify& options) {
    CLI::App& app =
        *parent.add_subcommand("verify", "Compare a port with NEURON on the same spikes");
    app.add_option("scenario", options.input.scenarios,
                   "Scenario files, or folders of them; default: the standard suite");
    app.add_option("--engine", options.engine, "The candidate; default: port")
        ->check(CLI::IsMember({"port", "batch"}));
    add_path(app, "--port", options.port,
             "The candidate as a shell command; it gets SCENARIO.json TRACES.csv")
        ->type_name("COMMAND")
        ->excludes("--engine");
    app.add_option("--reference", options.reference, "Default: neuron")
        ->check(CLI::IsMember({"neuron", "coreneuron", "recorded"}));
    add_path(app, "--record", options.record,
             "The folder to store the reference in, or to read it from");
    CLI::Option* random =
        add_whole(app, "--random", options.random, 1, 1'000'000, "Run this many random scenarios");
    add_whole(app, "--seed", options.seed, 0, UINT64_MAX, "For --random; default 1")->needs(random);
    app.add_option("--skip", options.skip, "Leave out scenarios by name, as in 'continuous-*'")
        ->allow_extra_args(false);
    add_path(app, "--failures", options.failures,
             "The folder for shrunk cases; default tmgsyn-failures");
    add_number(app, "--shrink-seconds", options.shrink_seconds, "Time for shrinking; default 20");
    add_engines(app, options.engines);
    add_judging(app, options.judging);
    add_input(app, options.input);
    return &app;
}

CLI::App* add_compare(CLI::App& parent, Compare& options) {
    CLI::App& app = *parent.add_subcommand("compare", "Compare two trace files");
    add_path(app, "reference", options.reference, "A table of t and any of g, i, v")->required();
    add_path(app, "candidate", options.candidate, "Another")->required();
    app.add_flag("--interpolate", options.interpolate,
                 "Interpolate the candidate at the reference's times");
    const auto add_reading = [&](const std::string& prefix, ReadOptions& reading) {
        reading.prefix = prefix;
        add_text(app, prefix + "columns", reading.columns, "LIST",
                 "Each column as t, g, i, v or skip, with any unit, as in t_s,g_nS");
        add_text(app, prefix + "decimal", reading.decimal, "point|comma", "The decimal mark");
    };
    add_reading("--reference-", options.reading_reference);
    add_reading("--candidate-", options.reading_candidate);
    add_judging(app, options.judging);
    return &app;
}

}  // namespace

bool dispatch(int argc, char** argv) {
    // A model's arguments are its own, so they bypass the parser.
    if (argc > 2 && std::string_view(argv[1]) == "run" && argv[2][0] != '-')
        run_model({argv + 2, argv + argc});

    CLI::App app("The Tsodyks-Markram synapse in NEURON and in C++, and the comparison of the two.",
                 "tmgsyn");
    app.footer("Exit codes: 0 agreement, 1 traces differ, 2 bad input, 3 an engine could not run.");
    app.set_version_flag("--version", "tmgsyn " TMGSYN_VERSION);
    app.require_subcommand(0, 1);
    Simulate simulating;
    Verify verifying;
    Compare comparing;
    bool coreneuron = false;
    const CLI::App* simulate_command = add_simulate(app, simulating);
    const CLI::App* verify_command = add_verify(app, verifying);
    const CLI::App* compare_command = add_compare(app, comparing);
    CLI::App* library_command =
        app.add_subcommand("library", "Print the path of the compiled mechanisms, for nrniv -dll");
    library_command->add_flag("--coreneuron", coreneuron, "Build libcorenrnmech beside it too");
    app.add_subcommand("run",
                       "Run MODEL.hoc or MODEL.py [ARGUMENT]... with both mechanisms loaded");
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& request) {
        app.exit(request);
        return true;
    } catch (const CLI::ParseError& error) {
        throw BadInput(std::string(error.what()) + " (see --help)");
    }

    if (verify_command->parsed()) return verify(verifying);
    if (compare_command->parsed()) return compare(comparing);
    if (simulate_command->parsed()) {
        simulate(simulating);
    } else if (library_command->parsed()) {
        library(coreneuron);
    } else {
        throw BadInput(
            "name a subcommand: simulate, verify, compare, library or run MODEL (see --help)");
    }
    return true;
}

}  // namespace tmgsyn::cli
