#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "files/scenario_file.hpp"
#include "files/spikes/spike_file.hpp"
#include "files/text/text_file.hpp"
#include "files/text/tokens.hpp"
#include "files/toml_table.hpp"
#include "model/require.hpp"
#include "scenario/limits.hpp"
#include "scenario/trains.hpp"
#include "system/messages.hpp"

namespace tmgsyn {
namespace {

// ms: where a Poisson train ends when neither it nor the run says.
constexpr double default_poisson_stop = 1000;

template <class Fields>
TomlTable::Keys keys_of(const Fields& fields, TomlTable::Keys others) {
    for (const auto& field : fields) others.push_back(field.name);
    return others;
}

// Validates after each key, so that a mistake is reported on its own line.
template <class Struct, class Fields>
Struct with_fields(Struct values, const Fields& fields, const TomlTable& table) {
    for (const auto& [name, member] : fields) {
        if (const auto value = table.number(name, require::finite)) {
            values.*member = *value;
            located_lazily([&, key = name] { return table.place(key); },
                           [&] { return validated(values); });
        }
    }
    return values;
}

template <class Value>
Value required(const std::optional<Value>& value, const TomlTable& table, std::string_view what) {
    if (!value) table.fail("", fmt::format("{} is missing", what));
    return *value;
}

class ScenarioReader {
public:
    explicit ScenarioReader(const std::filesystem::path& path) : path_(path) {
        scenario_.sources = {path};
    }

    Scenario read(const toml::table& document) {
        const TomlTable top(&document, {"name", "run", "cell", "synapse", "tolerance"});
        scenario_.name = top.text("name").value_or(path_.stem().string());
        read_run(top.table("run", {"tstop", "dt", "method", "secondorder", "use"}));
        scenario_.cell =
            with_fields(Cell{}, cell_fields, top.table("cell", keys_of(cell_fields, {})));
        const TomlTable tolerance = top.table("tolerance", {"rtol", "atol"});
        const Tolerance usual = default_tolerance(scenario_.run.method);
        scenario_.tolerance = {
            tolerance.number("rtol", require::non_negative).value_or(usual.rtol),
            tolerance.number("atol", require::non_negative).value_or(usual.atol)};
        for (const TomlTable& synapse :
             top.tables("synapse", keys_of(net_parameter_fields, {"preset", "stream"}))) {
            read_synapse(synapse);
        }
        if (scenario_.synapses.empty()) throw BadInput("a scenario needs a [[synapse]] table");
        resolve(scenario_, tstop_);
        return std::move(scenario_);
    }

private:
    void read_run(const TomlTable& table) {
        Stepping& stepping = scenario_.run.stepping;
        stepping.dt = table.number("dt", require::positive).value_or(stepping.dt);
        const std::int64_t order = table.whole("secondorder").value_or(0);
        if (order > 2) {
            table.fail("secondorder", fmt::format("secondorder must be 0, 1 or 2, got {}", order));
        }
        stepping.secondorder = static_cast<int>(order);
        const std::string method = table.text("method").value_or("fixed");
        if (method != "fixed" && method != "continuous") {
            table.fail("method", unknown_name("method", method, {"fixed", "continuous"}));
        }
        scenario_.run.method = method == "fixed" ? Method::fixed : Method::continuous;
        const std::string use = table.text("use").value_or("plain");
        const auto place = std::ranges::find(use_names, use) - use_names.begin();
        if (place == std::ssize(use_names))
            table.fail("use", unknown_name("use", use, {use_names.begin(), use_names.end()}));
        scenario_.run.use = static_cast<Use>(place);
        tstop_ = table.number("tstop", require::positive);
        if (tstop_) located(table.place("tstop"), [&] { check_duration(*tstop_, stepping); });
    }

    void read_synapse(const TomlTable& table) {
        Parameters parameters;
        if (const auto name = table.text("preset")) {
            parameters = located(table.place("preset"), [&] { return preset(*name); });
        }
        // First, since the ranges of tau_1 and tau_rise depend on it.
        parameters.tau_decay = table.number("tau_decay", require::non_negative).value_or(0);
        scenario_.synapses.push_back({with_fields(parameters, net_parameter_fields, table), {}});
        TomlTable::Keys keys{"weight", "delay", "spikes", "file", "regular", "poisson"};
        for (const ReadSetting& setting : read_settings) keys.push_back(setting.key);
        for (const TomlTable& stream : table.tables("stream", keys)) read_stream(stream);
    }

    void read_stream(const TomlTable& table) {
        const double weight = table.number("weight", require::finite).value_or(default_weight);
        const double delay = table.number("delay", require::non_negative).value_or(0);
        for (std::vector<double>& times : trains(table, delay)) {
            located_lazily([&] { return table.place(); },
                           [&] {
                               for (double& t : times)
                                   t = require::finite("a spike time plus the delay", t + delay);
                           });
            scenario_.synapses.back().streams.push_back({weight, std::move(times)});
        }
    }

    std::vector<std::vector<double>> trains(const TomlTable& stream, double delay) {
        const TomlTable::Keys sources{"spikes", "file", "regular", "poisson"};
        if (std::ranges::count_if(sources, [&](auto key) { return stream.has(key); }) > 1) {
            stream.fail("", "a stream takes only one of spikes, file, regular and poisson");
        }
        if (stream.has("file")) return from_file(stream);
        for (const ReadSetting& setting : read_settings) {
            if (stream.has(setting.key)) {
                stream.fail(setting.key, fmt::format("{} goes only with file", setting.key));
            }
        }
        std::vector<std::vector<double>> one(1);
        if (stream.has("regular")) {
            one[0] = regular(stream.table("regular", {"start", "rate", "count"}));
        } else if (stream.has("poisson")) {
            one[0] = poisson(stream.table("poisson", {"rate", "seed", "start", "stop"}), delay);
        } else {
            one[0] = stream.numbers("spikes", require::non_negative);
        }
        return one;
    }

    std::vector<std::vector<double>> from_file(const TomlTable& stream) {
        const std::string name = stream.text("file").value_or("");
        if (name.empty() || name.find('\0') != std::string::npos) {
            stream.fail("file",
                        fmt::format("file must be a file's name, got '{}'", printable(name)));
        }
        const std::filesystem::path file = path_.parent_path() / name;
        std::ranges::copy(spike_sources(file), std::back_inserter(scenario_.sources));
        ReadOptions options;
        options.prefix.clear();
        for (const auto& [key, value] : read_settings) {
            const auto number =
                takes_number(key) ? stream.number(key, require::finite) : std::nullopt;
            options.*value = number ? fmt::to_string(*number) : stream.words(key);
        }
        auto trains = located(stream.place("file"), [&] { return read_spikes(file, options); });
        for (const auto& train : trains) budget(stream, static_cast<double>(train.size()));
        return trains;
    }

    std::vector<double> regular(const TomlTable& table) {
        const double start = table.number("start", require::non_negative).value_or(0);
        const double rate = required(table.number("rate", require::positive), table, "rate (Hz)");
        const std::int64_t count = required(table.whole("count"), table, "count");
        budget(table, static_cast<double>(count));
        return regular_train(start, rate, static_cast<std::size_t>(count));
    }

    std::vector<double> poisson(const TomlTable& table, double delay) {
        const double rate =
            required(table.number("rate", require::non_negative), table, "rate (Hz)");
        const double start = table.number("start", require::non_negative).value_or(0);
        const std::optional<double> stated = table.number("stop", require::non_negative);
        if (stated && *stated < start) {
            table.fail("stop",
                       fmt::format("stop must be at least start = {}, got {}", start, *stated));
        }
        double stop = stated.value_or(tstop_.value_or(start + default_poisson_stop));
        if (tstop_) stop = std::min(stop, *tstop_ - delay);
        const auto seed = static_cast<std::uint64_t>(required(table.whole("seed"), table, "seed"));
        budget(table, rate * std::max(0.0, stop - start) / 1000,
               fmt::format("spikes at rate = {:g} Hz", rate));
        return poisson_train(start, stop, rate, seed);
    }

    void budget(const TomlTable& table, double more, std::string_view what = "spikes") {
        spikes_ += more;
        located_lazily([&] { return table.place(); },
                       [&] { limits::check(what, spikes_, limits::spikes); });
    }

    std::filesystem::path path_;
    Scenario scenario_;
    std::optional<double> tstop_;
    double spikes_ = 0;
};

}  // namespace

Scenario parse_scenario(std::string_view text, const std::filesystem::path& path) {
    return ScenarioReader(path).read(parse_toml(text));
}

std::vector<std::filesystem::path> scenario_files(const std::filesystem::path& path) {
    if (!std::filesystem::is_directory(path)) return {path};
    std::vector<std::filesystem::path> files;
    for (const std::filesystem::directory_entry& entry :
         std::filesystem::directory_iterator(path)) {
        const bool hidden = entry.path().filename().string().starts_with('.');
        if (lower_case(entry.path().extension().string()) == ".toml" && !hidden)
            files.push_back(entry.path());
    }
    if (files.empty()) throw BadInput(path.string() + ": this folder has no .toml scenario");
    std::ranges::sort(files);
    return files;
}

Scenario read_scenario(const std::filesystem::path& path) {
    return located(path.string(), [&] {
        return parse_scenario(decoded(read_file(path, limits::scenario_bytes)), path);
    });
}

}  // namespace tmgsyn
