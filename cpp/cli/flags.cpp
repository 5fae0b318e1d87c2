#include "cli/flags.hpp"

#include <charconv>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <CLI/CLI.hpp>

#include "model/require.hpp"
#include "system/numbers.hpp"

namespace tmgsyn::cli {

double parse_number(std::string_view flag, std::string_view text) {
    const std::string_view digits = text.substr(text.starts_with('+') ? 1 : 0);
    double value = 0;
    const auto [end, error] = double_from_chars(digits, value);
    if (error != std::errc{} || end != digits.end()) {
        throw BadInput(fmt::format("{} must be a number such as 0.5, got '{}'", flag, text));
    }
    return require::finite(flag, value);
}

std::uint64_t parse_whole(std::string_view flag, std::string_view text, std::uint64_t least,
                          std::uint64_t most) {
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
    if (error != std::errc{} || end != text.end() || value < least || value > most) {
        throw BadInput(fmt::format("{} must be a whole number from {} to {}, got '{}'", flag, least,
                                   most, text));
    }
    return value;
}

Flag Flag::required() { return Flag(option_->required()); }
Flag Flag::needs(const std::string& other) { return Flag(option_->needs(other)); }
Flag Flag::excludes(const std::string& other) { return Flag(option_->excludes(other)); }
Flag Flag::group(const std::string& heading) { return Flag(option_->group(heading)); }
Flag Flag::split_at(char separator) { return Flag(option_->delimiter(separator)); }

Flag Flags::toggle(const std::string& name, bool& target, const std::string& help) {
    return Flag(app_.add_flag(name, target, help));
}

Flag Flags::word(const std::string& name, std::string& target, const std::string& help) {
    return Flag(app_.add_option(name, target, help));
}

Flag Flags::choice(const std::string& name, std::string& target,
                   const std::vector<std::string>& choices, const std::string& help) {
    return Flag(app_.add_option(name, target, help)->check(CLI::IsMember(choices)));
}

Flag Flags::list(const std::string& name, std::vector<std::string>& target,
                 const std::string& help) {
    return Flag(app_.add_option(name, target, help)->allow_extra_args(!name.starts_with('-')));
}

Flag Flags::text(const std::string& name, std::string& target, const std::string& form,
                 const std::string& help) {
    const auto filled = [](const std::string& text) { return text.empty() ? "is empty" : ""; };
    return Flag(app_.add_option(name, target, help)->type_name(form)->check(filled));
}

Flag Flags::parsed(const std::string& name, const std::string& form, const std::string& help,
                   const Store& store) {
    return Flag(app_.add_option_function<std::string>(name, store, help)->type_name(form));
}

bool dispatch(std::span<const Subcommand> subcommands, int argc, char** argv) {
    CLI::App app("The Tsodyks-Markram synapse in NEURON and in C++, and the comparison of the two.",
                 "tmgsyn");
    app.footer("Exit codes: 0 agreement, 1 traces differ, 2 bad input, 3 an engine could not run.");
    app.set_version_flag("--version", "tmgsyn " TMGSYN_VERSION);
    app.require_subcommand(0, 1);
    std::vector<Action> actions;
    std::vector<std::string> names;
    for (const auto& [name, help, declare] : subcommands) {
        Flags flags(*app.add_subcommand(name, help));
        actions.push_back(declare(flags));
        names.emplace_back(name);
    }
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& request) {
        app.exit(request);
        return true;
    } catch (const CLI::ParseError& error) {
        throw BadInput(std::string(error.what()) + " (see --help)");
    }
    for (std::size_t k = 0; k < names.size(); ++k) {
        if (app.got_subcommand(names[k])) return actions[k]();
    }
    throw BadInput(fmt::format("name a subcommand: {} (see --help)", fmt::join(names, ", ")));
}

}  // namespace tmgsyn::cli
