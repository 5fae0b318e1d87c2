#include <cmath>

#include "checks.hpp"
#include "files/scenario_file.hpp"
#include "system/messages.hpp"

using namespace tmgsyn;

namespace {

Scenario parsed(const std::string& text) { return parse_scenario(text, "folder/sample.toml"); }

std::vector<double> arrivals(const std::string& stream, const std::string& run = "") {
    return parsed("[run]\n" + run + "\n[[synapse]]\n[[synapse.stream]]\n" + stream)
        .synapses[0]
        .streams[0]
        .arrivals;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(files_scenario)

BOOST_AUTO_TEST_CASE(keys_override_the_preset_and_the_preset_the_defaults) {
    const Scenario scenario = parsed("[[synapse]]\n[[synapse]]\nU = 0.3\npreset = 'depressing'");
    BOOST_TEST(scenario.name == "sample");
    BOOST_CHECK((scenario.synapses[0].parameters == Parameters{-90, 3, 100, 1000, 0.04, 0}));
    BOOST_CHECK((scenario.synapses[1].parameters == Parameters{0, 3, 800, 0, 0.3, 0}));
    BOOST_CHECK((scenario.cell == Cell{20, 20, 1, 1e-4, -65, -65}));
    BOOST_TEST(scenario.run.stepping.dt == 0.025);
    BOOST_TEST(scenario.tolerance.rtol == 1e-12);
}

BOOST_AUTO_TEST_CASE(trains_are_delayed_sorted_and_cut_at_tstop) {
    BOOST_CHECK((arrivals("delay = 2\nspikes = [30, 10, 10.5]") == std::vector{12.0, 12.5, 32.0}));
    BOOST_CHECK((arrivals("regular = {start = 10, rate = 20, count = 8}", "tstop = 110") ==
                 std::vector{10.0, 60.0, 110.0}));
}

BOOST_AUTO_TEST_CASE(numbers_read_alike_however_they_are_written) {
    for (const char* list : {"[0.1, 20, 3e1]", "[\n  0.1,\t20 ,\n  3.0E+1,\n]",
                             "[1e-1, 2_0, +30.0]", "[0.1, # = 7.5\n 0x14, 30]",
                             "[0.100000000000000005551115123125782702118158, 20.0, 30]"}) {
        BOOST_CHECK((arrivals(std::string("spikes = ") + list) == std::vector{0.1, 20.0, 30.0}));
    }
    BOOST_TEST(parsed("name = 'a = 1.5, spikes = [2]'\n[[synapse]]").name ==
               "a = 1.5, spikes = [2]");
    for (const char* bad : {"01.5", "1.", ".5", "1.e3", "1e", "1.5x", "1.5 2", "1e999", "1.5,,2"}) {
        check_contains(refusal([&] { arrivals(std::string("spikes = [") + bad + "]"); }),
                       "line 5: not valid TOML");
        check_contains(refusal([&] { arrivals(std::string("delay = ") + bad); }),
                       "line 5: not valid TOML");
    }
}

// The reader stands whole numbers from -1001 down in for others while toml++ is at work.
BOOST_AUTO_TEST_CASE(no_number_is_taken_for_another) {
    const Parameters p = parsed("[[synapse]]\nU = 0.25\ne = -1001").synapses[0].parameters;
    BOOST_TEST(p.e == -1001);
    BOOST_TEST(p.U == 0.25);
    check_contains(refusal([] { arrivals("delay = 1.5\nspikes = [-1001]"); }), "got -1001");
    check_contains(refusal([] { arrivals("spikes = ['12345678']"); }), "must be a number");
}

BOOST_AUTO_TEST_CASE(a_mistake_after_or_in_a_long_list_has_its_line) {
    check_contains(refusal([] { arrivals("spikes = [1.5,\n2.5,\n]\ndelay = -0.5"); }),
                   "line 8: delay must");
    check_contains(refusal([] { arrivals("spikes = [1.5,\n-2.5]"); }), "line 6: spikes must");
    check_contains(refusal([] { arrivals("spikes = [1.5,\n2]\nwait = 0.5"); }), "line 7: unknown");
    check_contains(refusal([] { arrivals("\nfile = 0.5"); }), "line 6: file must be text");
}

BOOST_AUTO_TEST_CASE(the_default_tstop_lets_the_last_response_decay) {
    BOOST_TEST(parsed("[[synapse]]\ntau_1 = 50\nstream = [{spikes = [700]}]").run.tstop == 1200);
}

BOOST_AUTO_TEST_CASE(poisson_intervals_are_exponential) {
    const std::vector<double> times = arrivals("poisson = {rate = 100, seed = 1}", "tstop = 1e6");
    const auto count = static_cast<double>(times.size());
    BOOST_CHECK_SMALL(count - 1e5, 4 * std::sqrt(1e5));
    for (const double length : {1.0, 10.0, 30.0}) {
        double longer = 0;
        for (std::size_t k = 1; k < times.size(); ++k)
            longer += times[k] - times[k - 1] > length ? 1 : 0;
        BOOST_CHECK_SMALL(longer / count - std::exp(-length / 10), 0.006);
    }
    BOOST_TEST(arrivals("poisson = {rate = 100, seed = 2}")[0] != times[0]);
}

BOOST_AUTO_TEST_CASE(written_toml_reads_back_exactly) {
    const Scenario first = parsed(
        "name = 'a \"b\" \\ é'\n[run]\nmethod = 'continuous'\ndt = 0.1\n[cell]\ncm = 0.7\n"
        "[[synapse]]\ntau_1 = 1e-9\ntau_rec = 1e22\nstream = [{poisson = {rate = 50, seed = 4}}, "
        "{}]");
    const Scenario second = parsed(scenario_toml(first));
    BOOST_TEST(scenario_json(second) == scenario_json(first));
    BOOST_TEST(second.synapses[0].streams[0].arrivals == first.synapses[0].streams[0].arrivals);
    BOOST_TEST(second.name == "a \"b\" \\ é");
}

BOOST_AUTO_TEST_CASE(mistakes_are_named_with_their_line) {
    const std::string stream = "[[synapse]]\n[[synapse.stream]]\n";
    const std::vector<std::pair<std::string, std::string>> cases{
        {"", "needs a [[synapse]]"},
        {"[[synapse]]\ntau1 = 3", "line 2: unknown key 'tau1'; did you mean 'tau_1'?"},
        {"[[synapse]]\n\nU = 2", "line 3: U must lie in [0, 1], got 2"},
        {"[[synapse]]\nU = '0.5'", "line 2: U must be a number, got '0.5'"},
        {"[[synapse]]\ne = nan", "line 2: e must be finite"},
        {"[[synapse]]\npreset = 'x'", "line 2: preset must be depressing or facilitating"},
        {"[synapse]", "[[double brackets]]"},
        {"[[synapse]\n", "line 1: not valid TOML"},
        {"[run]\nmethod = 'fix'", "did you mean 'fixed'?"},
        {"[run]\nsecondorder = 3", "secondorder must be 0, 1 or 2, got 3"},
        {"[run]\ntstop = 0.001", "line 2: tstop must be at least dt"},
        {"[run]\ntstop = 1e15", "past the limit"},
        {"[cell]\nL = 0", "line 2: L must be"},
        {"[tolerance]\nrtol = -1", "line 2: rtol must be"},
        {stream + "spikes = [1,\n-2]", "line 4: spikes must be finite and 0 or more, got -2"},
        {stream + "spikes = [1]\nfile = 'a'", "only one of"},
        {stream + "regular = {rate = 5}", "line 3: count is missing"},
        {stream + "regular = {rate = 5, count = 1.5}", "count must be a whole number"},
        {stream + "poisson = {rate = 1e13, seed = 1}", "past the limit"},
        {stream + "poisson = {rate = 1, seed = 1, start = 50, stop = 20}", "stop must be"},
        {stream + "file = 'absent.txt'", "line 3: folder/absent.txt: cannot read it"},
    };
    for (const auto& entry : cases)
        check_contains(refusal([&] { parsed(entry.first); }), entry.second);
}

BOOST_AUTO_TEST_CASE(printable_keeps_text_and_escapes_the_rest) {
    BOOST_TEST(printable("µS → 𝜏") == "µS → 𝜏");
    BOOST_TEST(printable("a\x1b[0m\n\xe9\xc0\x80\xed\xa0\x80") ==
               "a\\x1b[0m\\x0a\\xe9\\xc0\\x80\\xed\\xa0\\x80");
}

BOOST_AUTO_TEST_SUITE_END()
