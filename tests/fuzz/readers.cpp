// libFuzzer's entry to the readers. Any input must give BadInput or a result that keeps the
// reader's promises. TMGSYN_FUZZ picks the readers: table, npy or document.
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "files/scenario_file.hpp"
#include "files/spikes/spike_file.hpp"
#include "files/text/text_file.hpp"
#include "files/trace_file.hpp"

namespace tmgsyn {
namespace {

void insist(bool holds) {
    if (!holds) std::abort();
}

void check_train(const std::vector<double>& times) {
    insist(std::ranges::all_of(times, [](double t) { return std::isfinite(t) && t >= 0; }));
    insist(std::ranges::is_sorted(times));
}

// The input's length picks the options, so that the seeds stay ordinary files.
ReadOptions options_for(std::string_view bytes) {
    static constexpr std::array<std::pair<std::string ReadOptions::*, const char*>, 16> choices{{
        {&ReadOptions::columns, "time"},
        {&ReadOptions::columns, "id,time_s"},
        {&ReadOptions::columns, "t,skip,v"},
        {&ReadOptions::decimal, "comma"},
        {&ReadOptions::decimal, "point"},
        {&ReadOptions::trains, "rows"},
        {&ReadOptions::trains, "columns"},
        {&ReadOptions::trains, "id-rows"},
        {&ReadOptions::trains, "all-rows"},
        {&ReadOptions::columns, "id,id,time"},
        {&ReadOptions::sample_rate, "30000"},
        {&ReadOptions::shift, "-2.5"},
        {&ReadOptions::ids, "A1/,b"},
        {&ReadOptions::ids, "1,3-9"},
        {&ReadOptions::population, "E"},
        {&ReadOptions::time_unit, "s"},
    }};
    ReadOptions options;
    const std::size_t choice = bytes.size() % (2 * choices.size());
    if (choice < choices.size()) options.*choices[choice].first = choices[choice].second;
    return options;
}

void as_spikes(std::string_view bytes) {
    static const int file = memfd_create("spikes", 0);
    insist(ftruncate(file, 0) == 0 && pwrite(file, bytes.data(), bytes.size(), 0) >= 0);
    const auto trains = read_spikes("/proc/self/fd/" + std::to_string(file), options_for(bytes));
    insist(!trains.empty());
    std::ranges::for_each(trains, check_train);
}

void as_traces(std::string_view bytes) {
    const Traces traces = parse_traces(decoded(std::string(bytes)), options_for(bytes)).traces;
    insist(!traces.t.empty() && traces.g.size() + traces.i.size() + traces.v.size() > 0);
    for (const Signal& signal : signals) {
        const std::size_t size = (traces.*signal.values).size();
        insist(size == 0 || size == traces.t.size());
    }
}

void as_scenario(std::string_view bytes) {
    const std::string text = decoded(std::string(bytes));
    if (text.find("\"/") != std::string::npos || text.find("'/") != std::string::npos) return;
    const Scenario scenario = parse_scenario(text, "/no such folder/fuzzed.toml");
    insist(scenario.run.samples() >= 2 && !scenario.synapses.empty());
    for (const SynapseInput& synapse : scenario.synapses) {
        for (const Train& train : synapse.streams) check_train(train.arrivals);
    }
}

void attempt(void (*reader)(std::string_view), std::string_view bytes) {
    try {
        reader(bytes);
    } catch (const BadInput& error) {
        insist(*error.what() != '\0');
    }
}

}  // namespace
}  // namespace tmgsyn

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace tmgsyn;
    static const char* const chosen = std::getenv("TMGSYN_FUZZ");
    const std::string_view target = chosen == nullptr ? "table" : chosen;
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    if (target == "table") {
        attempt(as_spikes, bytes);
        attempt(as_traces, bytes);
    } else if (target == "npy") {
        if (bytes.starts_with("\x93NUMPY")) attempt(as_spikes, bytes);
    } else {
        attempt(bytes.starts_with('{') ? as_spikes : as_scenario, bytes);
    }
    return 0;
}
