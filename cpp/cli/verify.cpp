#include <algorithm>
#include <chrono>
#include <memory>

#include <fmt/core.h>

#include "cli/inputs.hpp"
#include "cli/report_files.hpp"
#include "cli/saved_cases.hpp"
#include "cli/selection.hpp"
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

// Further passes, and further failures, get a row on the page but no plot.
constexpr std::size_t most_plots = 100;

class Verification {
public:
    explicit Verification(const Verify& options)
        : options_(options),
          recorded_(options.reference == "recorded"),
          mechanism_(mechanism_of(options.engines)),
          scenarios_(select_scenarios(options, report_.notes)),
          files_(options.judging, files_read()) {
        if (options.random > 0) report_.seed = options.seed;
    }

    // An engine's failure ends the run, and still reaches the reports.
    bool run() {
        try {
            start_engines();
            warn_of_idle_mechanism();
            print_heading(report_);
            for (const Scenario& scenario : scenarios_) check(scenario);
        } catch (const EngineFailure& failure) {
            report_.stopped = running_ + failure.what();
        }
        narrow_causes(report_.outcomes);
        if (report_.stopped.empty() && report_.failures() > 0) shrink();
        if (!report_.outcomes.empty()) print_summary(report_);
        files_.write(report_);
        if (!report_.stopped.empty()) throw EngineFailure(report_.stopped);
        return report_.passed();
    }

private:
    [[nodiscard]] std::vector<std::filesystem::path> files_read() const {
        std::vector<std::filesystem::path> files{mechanism_.file(), stable_mod_file()};
        for (const Scenario& scenario : scenarios_) {
            files.insert(files.end(), scenario.sources.begin(), scenario.sources.end());
            if (!options_.record.empty())
                files.push_back(recording_path(options_.record, scenario));
        }
        std::error_code no_file;
        for (const std::string_view word : cells_of(options_.port, ' ')) {
            if (std::filesystem::is_regular_file(word, no_file)) files.emplace_back(word);
        }
        return files;
    }

    template <class Reference>
    void use_reference(std::unique_ptr<Reference> engine) {
        report_.reference = engine->name();
        report_.mechanism = engine->info();
        reference_ = std::move(engine);
    }

    void start_engines() {
        const Progress progress("starting the engines");
        if (options_.engine == "batch") {
            candidate_ = std::make_unique<BatchEngine>(Execution{options_.engines.threads});
        } else if (options_.port.empty()) {
            candidate_ = std::make_unique<PortEngine>();
        } else {
            candidate_ = std::make_unique<CommandEngine>(options_.port, options_.engines.timeout);
        }
        report_.candidate = candidate_->name();
        report_.reference = options_.reference;
        if (recorded_)
            return use_reference(
                std::make_unique<RecordedEngine>(options_.record, mechanism_, scenarios_));
        if (!options_.record.empty()) std::filesystem::create_directories(options_.record);
        use_reference(std::make_unique<NeuronEngine>(NeuronEngine::Options{
            mechanism_, options_.reference == "coreneuron", true, options_.engines.timeout}));
    }

    // Traces can agree without a test of the mechanism that the heading names.
    void warn_of_idle_mechanism() {
        const auto silent = [](const Scenario& s) { return s.spike_count() == 0; };
        const auto replaced = [&](const Scenario& s) { return !reference_->note(s).empty(); };
        if (std::ranges::all_of(scenarios_, silent)) {
            report_.notes.emplace_back("warning: no scenario has a spike");
        } else if (!mechanism_.mod.empty() && std::ranges::all_of(scenarios_, replaced)) {
            report_.notes.push_back(
                fmt::format("warning: {} itself was not run, since it is unsound on every scenario",
                            mechanism_.mod.string()));
        }
    }

    void check(const Scenario& scenario) {
        const auto start = std::chrono::steady_clock::now();
        running_ = scenario.name + ": ";
        std::optional<Progress> progress(fmt::format("{} of {}: {}", report_.outcomes.size() + 1,
                                                     scenarios_.size(), scenario.name));
        const Traces expected = reference_->run(scenario);
        if (!recorded_ && !options_.record.empty())
            record(options_.record, scenario, *report_.mechanism, expected);
        const Traces actual = candidate_->run(scenario);

        Outcome outcome = judge(scenario, expected, actual);
        outcome.note = reference_->note(scenario);
        if (const std::string note = candidate_->note(scenario); !note.empty())
            outcome.note += (outcome.note.empty() ? "" : "; ") + note;
        std::size_t& plots = outcome.comparison.passed() ? plotted_passes_ : plotted_failures_;
        if (!options_.judging.html.empty() && plots < most_plots) {
            ++plots;
            outcome.sketch = sketch_comparison(expected, actual, outcome.comparison);
            outcome.sketch.spikes = sketch_spikes(scenario);
        }
        outcome.seconds =
            std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        progress.reset();
        print_outcome(outcome);
        report_.outcomes.push_back(std::move(outcome));
    }

    // A recording cannot run a smaller case, so there the port stands in for NEURON.
    void shrink() {
        const Progress progress("shrinking");
        PortEngine stand_in;
        shrink_failures(scenarios_, report_.outcomes, recorded_ ? stand_in : *reference_,
                        *candidate_, options_.shrink_seconds);
        for (Outcome& outcome : report_.outcomes) {
            if (outcome.shrunk) save_case(*outcome.shrunk, options_);
        }
    }

    const Verify& options_;
    bool recorded_;
    MechanismChoice mechanism_;
    Report report_;
    std::vector<Scenario> scenarios_;
    ReportFiles files_;
    std::unique_ptr<Engine> reference_;
    std::unique_ptr<Engine> candidate_;
    std::string running_;  // the scenario at hand, for an error
    std::size_t plotted_passes_ = 0;
    std::size_t plotted_failures_ = 0;
};

}  // namespace

bool verify(const Verify& options) {
    if (options.reference == "recorded" && options.record.empty()) {
        throw BadInput("--reference recorded needs --record FOLDER, to read the recordings from");
    }
    require::non_negative("--shrink-seconds", options.shrink_seconds);
    return Verification(options).run();
}

}  // namespace tmgsyn::cli
