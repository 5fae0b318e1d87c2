#include <algorithm>
#include <cstdio>
#include <memory>
#include <set>

#include <fmt/format.h>

#include "cli/subcommands.hpp"
#include "files/text/text_file.hpp"
#include "report/identify/identities.hpp"
#include "report/progress.hpp"
#include "system/engine_failure.hpp"
#include "system/messages.hpp"
#include "system/output_file.hpp"

namespace tmgsyn::cli {
namespace {

struct Identify {
    std::vector<std::string> paths;
    std::string json;
    std::string html;
};

// Hidden folders are left out, and so are those in which nrnivmodl keeps copies.
std::vector<std::filesystem::path> mod_files_in(const std::filesystem::path& folder) {
    namespace fs = std::filesystem;
    std::vector<fs::path> files;
    for (fs::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
        const std::string name = entry->path().filename();
        const fs::path extension = entry->path().extension();
        if (name.starts_with('.') || name == "x86_64" || name == "arm64" || name == "aarch64") {
            entry.disable_recursion_pending();
        } else if ((extension == ".mod" || extension == ".MOD") && entry->is_regular_file()) {
            files.push_back(entry->path());
        }
    }
    if (files.empty()) throw BadInput(folder.string() + " holds no mod file");
    std::ranges::sort(files);
    return files;
}

std::vector<std::filesystem::path> mod_files(const std::vector<std::string>& paths) {
    std::vector<std::filesystem::path> files;
    std::set<std::filesystem::path> seen;
    for (const std::filesystem::path path : paths) {
        const bool folder = std::filesystem::is_directory(path);
        if (!folder) located(path.string(), [&] { return read_file(path); });
        for (const auto& file : folder ? mod_files_in(path) : std::vector{path}) {
            if (seen.insert(std::filesystem::weakly_canonical(file)).second) files.push_back(file);
        }
    }
    return files;
}

bool run_identify(const Identify& options) {
    const std::vector<std::filesystem::path> files = mod_files(options.paths);
    check_outputs({options.json, options.html}, files);
    if (options.json == "-" || options.html == "-")
        throw BadInput("a report needs a file: standard output has the answers");
    std::optional<OutputFile> json, html;
    if (!options.json.empty()) json.emplace(options.json);
    if (!options.html.empty()) html.emplace(options.html);

    std::optional<Progress> progress(std::in_place, "starting NEURON");
    const Neuron neuron = find_neuron();
    std::vector<Identity> identities;
    std::size_t failures = 0;
    for (const std::filesystem::path& file : files) {
        progress.emplace("trying " + printable(file.string()));
        const Identity& identity = identities.emplace_back(identify(neuron, file));
        progress.reset();
        if (identity.mod.passed_over.empty()) fmt::print("{}\n", identity_text(identity));
        std::fflush(stdout);
        if (!identity.failure.empty()) ++failures;
    }
    if (const std::string line = passed_over_text(identities); !line.empty())
        fmt::print("{}\n", line);

    const auto finish = [](OutputFile& file, const std::string& path, const std::string& text) {
        file.write(text);
        file.commit();
        fmt::print("report: {}\n", printable(path));
    };
    if (json) finish(*json, options.json, identities_json(identities, neuron.version));
    if (html) finish(*html, options.html, identities_html(identities, neuron.version));
    if (failures > 0) {
        throw EngineFailure(
            fmt::format("{} could not be run in {}", counted(failures, "file"), neuron.version));
    }
    return true;
}

}  // namespace

Action identify_command(Flags& flags) {
    const auto options = std::make_shared<Identify>();
    flags.list("mod", options->paths, "Mod files, or folders with a model").required();
    flags.path("--json", options->json, "Write the answers as JSON");
    flags.path("--html", options->html, "Write the answers as one page, with plots");
    return [options] { return run_identify(*options); };
}

}  // namespace tmgsyn::cli
