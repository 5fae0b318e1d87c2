// How a subcommand declares its flags. CLI11 is slow to compile, so only flags.cpp includes it.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace tmgsyn::cli {

double parse_number(std::string_view flag, std::string_view text);
std::uint64_t parse_whole(std::string_view flag, std::string_view text, std::uint64_t least,
                          std::uint64_t most);

// Rules for one flag. Other flags are named, and must be declared already.
class Flag {
public:
    explicit Flag(CLI::Option* option) : option_(option) {}

    Flag required();
    Flag needs(const std::string& other);
    Flag excludes(const std::string& other);
    Flag group(const std::string& heading);
    Flag split_at(char separator);

private:
    CLI::Option* option_;
};

// The flags of a subcommand. A name without dashes is an argument. Targets must outlive parsing.
class Flags {
public:
    using Store = std::function<void(const std::string& text)>;

    explicit Flags(CLI::App& app) : app_(app) {}

    Flag toggle(const std::string& name, bool& target, const std::string& help);
    Flag word(const std::string& name, std::string& target, const std::string& help);
    Flag choice(const std::string& name, std::string& target,
                const std::vector<std::string>& choices, const std::string& help);
    // A flag that may be repeated, or any number of arguments.
    Flag list(const std::string& name, std::vector<std::string>& target, const std::string& help);
    // Must not be empty. `form` is what the help shows: "PATH".
    Flag text(const std::string& name, std::string& target, const std::string& form,
              const std::string& help);
    Flag path(const std::string& name, std::string& target, const std::string& help) {
        return text(name, target, "PATH", help);
    }

    // CLI11 reads doubles through long double, which can round twice.
    template <class Target>
    Flag number(const std::string& name, Target& target, const std::string& help) {
        return parsed(name, "NUMBER", help, [&target, name](const std::string& text) {
            target = parse_number(name, text);
        });
    }

    // CLI11 would take -1 for the largest number, and 010 for 8.
    template <class Whole>
    Flag whole(const std::string& name, Whole& target, std::uint64_t least, std::uint64_t most,
               const std::string& help) {
        return parsed(name, "N", help, [=, &target](const std::string& text) {
            target = static_cast<Whole>(parse_whole(name, text, least, most));
        });
    }

private:
    Flag parsed(const std::string& name, const std::string& form, const std::string& help,
                const Store& store);

    CLI::App& app_;
};

// Returns whether everything compared agrees. Throws on bad input or a failed engine.
using Action = std::function<bool()>;

struct Subcommand {
    const char* name;
    const char* help;
    Action (*declare)(Flags& flags);  // returns what to do once they are parsed
};

// Parses the arguments and runs the subcommand that they name.
bool dispatch(std::span<const Subcommand> subcommands, int argc, char** argv);

}  // namespace tmgsyn::cli
