#include <fmt/format.h>
#include <fmt/ranges.h>

#include "files/scenario_file.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

// The shortest text that reads back to the same double, and as a float in TOML and JSON alike.
std::string number(double value) {
    const std::string text = fmt::to_string(value);
    return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

// A string of JSON and of TOML. Printable text needs only these two escapes.
std::string in_quotes(std::string_view text) {
    std::string result = "\"";
    for (const char c : printable(text)) {
        if (c == '"' || c == '\\') result += '\\';
        result += c;
    }
    return result + '"';
}

std::string list(const std::vector<double>& values) {
    std::string text = "[";
    for (const double value : values) text += (text.size() > 1 ? ", " : "") + number(value);
    return text + "]";
}

template <class Struct, class Fields>
std::string entries(const Struct& values, const Fields& fields, bool json) {
    std::vector<std::string> items;
    items.reserve(fields.size());
    for (const auto& [name, member] : fields) {
        items.push_back(json ? fmt::format(R"("{}": {})", name, number(values.*member))
                             : fmt::format("{} = {}", name, number(values.*member)));
    }
    return fmt::to_string(fmt::join(items, json ? ", " : "\n"));
}

}  // namespace

std::string scenario_toml(const Scenario& scenario) {
    const auto fields = scenario.fields();
    const Run& run = scenario.run;
    std::string text = fmt::format("name = {}\n", in_quotes(scenario.name));
    text += fmt::format("\n[run]\ntstop = {}\ndt = {}\nmethod = \"{}\"\nsecondorder = {}\n",
                        number(run.tstop), number(run.stepping.dt), name_of(run.method),
                        run.stepping.secondorder);
    if (run.use != Use::plain) text += fmt::format("use = \"{}\"\n", name_of(run.use));
    if (scenario.cell != Cell{}) {
        text += fmt::format("\n[cell]\n{}\n", entries(scenario.cell, cell_fields, false));
    }
    for (const SynapseInput& synapse : scenario.synapses) {
        text += fmt::format("\n[[synapse]]\n{}\n", entries(synapse.parameters, fields, false));
        for (const Train& train : synapse.streams) {
            text += fmt::format("\n[[synapse.stream]]\nweight = {}\nspikes = {}\n",
                                number(train.weight), list(train.arrivals));
        }
    }
    return text + fmt::format("\n[tolerance]\nrtol = {}\natol = {}\n",
                              number(scenario.tolerance.rtol), number(scenario.tolerance.atol));
}

// Written as text, since a document tree would take several times the memory of the spikes.
std::string scenario_json(const Scenario& scenario) {
    const auto fields = scenario.fields();
    const Run& run = scenario.run;
    std::string text = fmt::format(R"({{"format": 1, "name": {},)", in_quotes(scenario.name));
    text += fmt::format(
        "\n \"run\": {{\"tstop\": {}, \"dt\": {}, \"method\": \"{}\", \"secondorder\": {}}},",
        number(run.tstop), number(run.stepping.dt), name_of(run.method), run.stepping.secondorder);
    text += fmt::format("\n \"cell\": {{{}}},\n \"synapses\": [",
                        entries(scenario.cell, cell_fields, true));
    for (const SynapseInput& synapse : scenario.synapses) {
        text += fmt::format("{}\n  {{{}, \"streams\": [", text.back() == '[' ? "" : ",",
                            entries(synapse.parameters, fields, true));
        for (const Train& train : synapse.streams) {
            text += fmt::format("{}\n   {{\"weight\": {}, \"arrivals\": {}}}",
                                text.back() == '[' ? "" : ",", number(train.weight),
                                list(train.arrivals));
        }
        text += "]}";
    }
    return text + "]}\n";
}

}  // namespace tmgsyn
