// NetPyNE's JSON. Most of such a file is the network and its traces, so no tree is built.
#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "files/spikes/formats.hpp"
#include "scenario/limits.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

// Python writes NaN and Infinity, which JSON lacks. Each becomes an empty list of the same length:
// harmless in a voltage trace, and refused among the spikes.
void blank_non_finite(std::string& text) {
    bool quoted = false;
    for (std::size_t k = 0; k < text.size(); ++k) {
        if (text[k] == '"') quoted = !quoted;
        if (quoted && text[k] == '\\') ++k;
        if (quoted || (text[k] != 'N' && text[k] != 'I' && text[k] != '-')) continue;
        for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
            if (!std::string_view(text).substr(k).starts_with(word)) continue;
            text.replace(k, word.size(), '[' + std::string(word.size() - 2, ' ') + ']');
        }
    }
}

// Receives nlohmann's SAX events, and keeps the lists of numbers that matter.
class NetpyneLists {
public:
    using Numbers = std::vector<double>;

    std::map<std::string, Numbers> recorded;  // spkt and spkid
    std::map<std::string, Numbers> gids;      // by population

    bool number_float(double value, const std::string& /*text*/) {
        if (list_ == nullptr) return true;
        limits::check(path_[path_.size() - 2], static_cast<double>(list_->size()), limits::spikes);
        list_->push_back(value);
        return true;
    }
    bool number_integer(std::int64_t value) { return number_float(static_cast<double>(value), {}); }
    bool number_unsigned(std::uint64_t value) {
        return number_float(static_cast<double>(value), {});
    }
    bool null() { return other("null"); }
    bool boolean(bool /*value*/) { return other("true or false"); }
    bool string(const std::string& /*value*/) { return other("text in quotes"); }
    bool binary(const nlohmann::json::binary_t& /*value*/) { return other("bytes"); }

    bool start_object(std::size_t /*size*/) { return other("an object") && descend(); }
    bool key(const std::string& name) {
        path_.back() = name;
        return true;
    }
    bool start_array(std::size_t /*size*/) {
        other("NaN, Infinity or a list");
        const bool in_data = path_.size() == 1 || (path_.size() == 2 && path_[0] == "simData");
        if (in_data && (path_.back() == "spkt" || path_.back() == "spkid")) {
            if (recorded.contains(path_.back())) throw BadInput(path_.back() + " stands twice");
            list_ = &recorded[path_.back()];
        } else if (path_.size() == 4 && path_[0] == "net" && path_[1] == "pops" &&
                   path_[3] == "cellGids") {
            list_ = &gids[path_[2]];
        }
        return descend();
    }
    bool end_object() { return end_array(); }
    bool end_array() {
        list_ = nullptr;
        path_.pop_back();
        return true;
    }

    static bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                            const std::exception& error) {
        const std::string_view message = error.what();  // "[json.exception...] parse error at line"
        throw BadInput("not valid JSON: " + printable(message.substr(message.find(' ') + 1, 200)));
    }

private:
    bool other(std::string_view kind) {
        if (list_ == nullptr) return true;
        throw BadInput(fmt::format("{}[{}] must be a finite number, got {}",
                                   path_[path_.size() - 2], list_->size(), kind));
    }

    bool descend() {
        path_.emplace_back();
        limits::check("levels of nesting", static_cast<double>(path_.size()), limits::nesting);
        return true;
    }

    std::vector<std::string> path_;  // the key at each level; empty in a list
    Numbers* list_ = nullptr;
};

}  // namespace

SpikeSet spikes_in_netpyne(std::string& text, const ReadOptions& options) {
    blank_non_finite(text);
    NetpyneLists lists;
    nlohmann::json::sax_parse(text, &lists, nlohmann::json::input_format_t::json, true, true);
    if (lists.recorded.size() < 2) {
        throw BadInput("JSON must be NetPyNE's, with the lists simData.spkt and simData.spkid");
    }
    const std::vector<double>& times = lists.recorded["spkt"];
    const std::vector<double>& ids = lists.recorded["spkid"];
    SpikeSet spikes(options);
    spikes.format = "NetPyNE JSON";
    spikes.unit = "ms";
    // Ids are global here, so populations matter only for choosing one.
    if (options.population.empty()) {
        spikes.add_lists(spikes.population(), "spkt", times, "spkid", ids);
        return spikes;
    }
    for (const auto& [name, gids] : lists.gids) {
        SpikeSet::Population& population = spikes.population(name);
        if (!population.chosen) continue;
        const std::set<double> members(gids.begin(), gids.end());
        spikes.add_lists(population, "spkt", times, "spkid", ids,
                         [&](double id) { return members.contains(id); });
    }
    return spikes;
}

}  // namespace tmgsyn
