// What the user states about a file, and advice on what to state.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <tmgsyn/error.hpp>

namespace tmgsyn {

// As typed. An empty value leaves the matter to the file.
struct ReadOptions {
    std::string columns;  // a header to use in place of the file's: "id,time"
    std::string decimal;  // "point" or "comma"
    std::string ids;      // "0,3,10-19"
    // For spike files only:
    std::string time_unit;
    std::string sample_rate;  // Hz
    std::string shift;        // ms
    std::string trains;       // "rows", "columns", "id-rows" or "all-rows": each is one train
    std::string population;

    std::string prefix = "--";  // of the flags; empty where they are a scenario's keys

    // For messages: --time-unit s, or time_unit = "s".
    [[nodiscard]] std::string spelled(std::string key, std::string_view value) const;

    // Throws BadInput if a value is none of those allowed.
    void validate() const;
};

struct ReadSetting {
    std::string_view key;
    std::string ReadOptions::*value;
};

inline constexpr std::array<ReadSetting, 8> read_settings{{
    {"columns", &ReadOptions::columns},
    {"decimal", &ReadOptions::decimal},
    {"time_unit", &ReadOptions::time_unit},
    {"sample_rate", &ReadOptions::sample_rate},
    {"shift", &ReadOptions::shift},
    {"trains", &ReadOptions::trains},
    {"ids", &ReadOptions::ids},
    {"population", &ReadOptions::population},
}};

inline bool takes_number(std::string_view key) { return key == "sample_rate" || key == "shift"; }

// Keys of `read_settings`, each with a value.
using Answer = std::vector<std::pair<std::string, std::string>>;

// A file can be read in several ways. It must not pass through located(), which keeps only the
// message.
class Doubt : public BadInput {
public:
    Doubt(const std::string& asked, std::vector<Answer> possible, const ReadOptions& options);

    std::string question;
    std::vector<Answer> answers;
};

// Reads the whole file with these options, and says what it then holds, or throws BadInput.
using ReadTrial = std::function<std::string(const ReadOptions&)>;

// "; --columns id,time gives 3 streams, 4 spikes", for each answer with which the file reads.
// An answer that leaves another doubt is joined to those of that doubt.
std::string tried_answers(const Doubt& doubt, const ReadOptions& options, const ReadTrial& trial);

// Runs the action, and turns a Doubt from it into a BadInput with the answers that hold.
template <class Action>
auto advised(const ReadOptions& options, const ReadTrial& trial, const Action& action) {
    try {
        return action();
    } catch (const Doubt& doubt) {
        throw BadInput(doubt.question + tried_answers(doubt, options, trial));
    }
}

}  // namespace tmgsyn
