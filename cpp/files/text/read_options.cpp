#include "files/text/read_options.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "files/text/columns.hpp"
#include "files/text/tokens.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

std::string spelled_answer(const Answer& answer, const ReadOptions& options) {
    std::string text;
    for (const auto& [key, value] : answer) {
        if (!text.empty()) text += options.prefix.empty() ? " and " : " ";
        text += options.spelled(key, value);
    }
    return text;
}

std::string with_answers(std::string text, const std::vector<Answer>& answers,
                         const ReadOptions& options) {
    for (const Answer& answer : answers) {
        text += &answer == answers.data() ? "; settle it with " : " or ";
        text += spelled_answer(answer, options);
    }
    return text;
}

std::string tried_after(const Answer& given, const Doubt& doubt, const ReadOptions& options,
                        const ReadTrial& trial) {
    std::string text;
    for (const Answer& answer : doubt.answers) {
        ReadOptions changed = options;
        Answer all = given;
        bool is_new = true;
        for (const auto& [key, value] : answer) {
            is_new = is_new && std::ranges::count(given, key, &Answer::value_type::first) == 0;
            changed.*std::ranges::find(read_settings, key, &ReadSetting::key)->value = value;
            all.emplace_back(key, value);
        }
        if (!is_new) continue;
        try {
            changed.validate();
            text += fmt::format("; {} gives {}", spelled_answer(all, options), trial(changed));
        } catch (const Doubt& next) {
            text += tried_after(all, next, changed, trial);
        } catch (const BadInput&) {
            continue;  // it does not fit the file
        }
    }
    return text;
}

}  // namespace

std::string ReadOptions::spelled(std::string key, std::string_view value) const {
    if (prefix.empty())
        return fmt::format("{0} = {2}{1}{2}", key, value, takes_number(key) ? "" : "\"");
    std::ranges::replace(key, '_', '-');
    return fmt::format("{}{} {}", prefix, key, shell_word(value));
}

void ReadOptions::validate() const {
    const auto allow = [&](const char* key, const std::string& value, bool valid,
                           std::string_view allowed) {
        if (value.empty() || valid) return;
        throw BadInput(fmt::format("{}: it must be {}", spelled(key, value), allowed));
    };
    allow("decimal", decimal, decimal == "point" || decimal == "comma", "point or comma");
    allow("trains", trains,
          trains == "rows" || trains == "columns" || trains == "id-rows" || trains == "all-rows",
          "rows or columns, or else id-rows or all-rows");
    const double rate = to_number(sample_rate, '.').value_or(0);
    allow("sample_rate", sample_rate, std::isfinite(rate) && rate > 0, "a number above 0, in Hz");
    allow("sample_rate", sample_rate, time_unit.empty(),
          "given without " + spelled("time_unit", time_unit));
    allow("shift", shift, std::isfinite(to_number(shift, '.').value_or(NAN)), "a number, in ms");
    allow("time_unit", time_unit, is_time_unit(time_unit), "s, ms or us");
    allow("trains", trains, columns.empty(), "given without " + spelled("columns", columns));
    located(spelled("columns", columns), [&] { stated_columns(columns); });
}

Doubt::Doubt(const std::string& asked, std::vector<Answer> possible, const ReadOptions& options)
    : BadInput(with_answers(asked, possible, options)),
      question(asked),
      answers(std::move(possible)) {}

std::string tried_answers(const Doubt& doubt, const ReadOptions& options, const ReadTrial& trial) {
    return tried_after({}, doubt, options, trial);
}

}  // namespace tmgsyn
