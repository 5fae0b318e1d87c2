// All that a C++ port needs to be checked by `tmgsyn verify --port`: it reads the scenario and
// writes the results. It has none of the model, needs only C++17, and links to nothing.
#pragma once

#include <cmath>
#include <cstddef>
#include <fstream>
#include <iostream>
#include <locale>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

namespace tmgsyn::port {

// docs/formats.md has the names and units.
struct Stream {
    std::size_t synapse = 0;  // its place in the scenario,
    std::size_t index = 0;    // and in that synapse
    double weight = 0;
    std::vector<double> arrivals;  // ascending
};

struct Synapse {
    double e = 0, tau_1 = 0, tau_rec = 0, tau_facil = 0, U = 0, u0 = 0, tau_rise = 0, tau_decay = 0;
    std::vector<Stream> streams;
};

struct Scenario {
    double tstop = 0, dt = 0, secondorder = 0;
    bool continuous = false;
    double L = 0, diam = 0, cm = 0, g_pas = 0, e_pas = 0, v_init = 0;
    std::vector<Synapse> synapses;

    [[nodiscard]] std::size_t samples() const {
        return static_cast<std::size_t>(std::llround(tstop / dt)) + 1;
    }
};

// The results: call one of these for each row, and always the same one.
class Output {
public:
    explicit Output(const char* path) : file_(path) {
        file_.imbue(std::locale::classic());
        file_.precision(17);
    }

    void release(double t, const Stream& stream, double amount) {
        row(releases_header) << t << ',' << stream.synapse << ',' << stream.index << ',' << amount;
    }
    void conductance(double t, double g) { row("t,g") << t << ',' << g; }
    void current(double t, double i) { row("t,i") << t << ',' << i; }
    void voltage(double t, double v) { row("t,v") << t << ',' << v; }
    void sample(double t, double g, double i, double v) {
        row("t,g,i,v") << t << ',' << g << ',' << i << ',' << v;
    }

    // Without any row, it is a port of releases that had no spike.
    void finish() {
        if (header_.empty()) file_ << releases_header;
        if (!(file_ << '\n').flush()) throw std::runtime_error("cannot write the results");
    }

private:
    static constexpr const char* releases_header = "t,synapse,stream,release";

    std::ostream& row(const char* header) {
        if (header_.empty()) file_ << (header_ = header);
        if (header_ != header)
            throw std::logic_error("rows of " + header_ + " and of " + header + " are mixed");
        return file_ << '\n';
    }

    std::ofstream file_;
    std::string header_;
};

// Reads the JSON that tmgsyn writes, not any JSON: it relies on the order of the keys.
inline Scenario read_scenario(const char* path) {
    Scenario s;
    std::map<std::string, double*> numbers{
        {"tstop", &s.tstop}, {"dt", &s.dt},       {"secondorder", &s.secondorder},
        {"L", &s.L},         {"diam", &s.diam},   {"cm", &s.cm},
        {"g_pas", &s.g_pas}, {"e_pas", &s.e_pas}, {"v_init", &s.v_init}};
    std::ifstream file(path);
    file.imbue(std::locale::classic());
    std::string text, key;
    for (char c = 0; file >> c;) {
        if (c == '"') {
            for (text.clear(); file.get(c) && c != '"'; text += c) {
                if (c == '\\') file.get(c);
            }
            if (key == "method") s.continuous = text == "continuous";
            key.clear();
        } else if (c == ':' && (key = text) == "e") {
            Synapse& p = s.synapses.emplace_back();
            numbers = {{"e", &p.e},
                       {"tau_1", &p.tau_1},
                       {"tau_rec", &p.tau_rec},
                       {"tau_facil", &p.tau_facil},
                       {"U", &p.U},
                       {"u0", &p.u0},
                       {"tau_rise", &p.tau_rise},
                       {"tau_decay", &p.tau_decay}};
        } else if (double value = 0;
                   (c == '-' || (c >= '0' && c <= '9')) && file.unget() >> value) {
            if (numbers.count(key) > 0) *numbers[key] = value;
            if (s.synapses.empty()) continue;
            std::vector<Stream>& streams = s.synapses.back().streams;
            if (key == "weight")
                streams.push_back({s.synapses.size() - 1, streams.size(), value, {}});
            if (key == "arrivals") streams.at(streams.size() - 1).arrivals.push_back(value);
        }
    }
    if (!file.eof() || s.synapses.empty())
        throw std::runtime_error(std::string(path) + " is not a resolved scenario");
    return s;
}

// The body of main. It calls simulate(const Scenario&, Output&), and returns the exit code.
template <class Simulate>
int serve(int argc, char** argv, const Simulate& simulate) try {
    if (argc != 3)
        throw std::invalid_argument(
            "this takes SCENARIO.json RESULTS.csv; run it by tmgsyn verify --port");
    const Scenario scenario = read_scenario(argv[1]);
    Output output(argv[2]);
    simulate(scenario, output);
    output.finish();
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}

}  // namespace tmgsyn::port
