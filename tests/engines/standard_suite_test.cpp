// The port against live NEURON, a case for each standard scenario:
//   unit_tests --run_test=standard_suite/clock-drift
#include <memory>

#include <boost/test/unit_test.hpp>

#include "engines/neuron/neuron_engine.hpp"
#include "engines/port_engine.hpp"
#include "files/scenario_file.hpp"
#include "harness/verification.hpp"
#include "report/wording.hpp"
#include "system/installation.hpp"

namespace {

using namespace tmgsyn;
namespace test = boost::unit_test;

// One NEURON serves every case of a suite.
std::unique_ptr<NeuronEngine> running_neuron;

void port_equals_neuron(const std::filesystem::path& file) {
    Scenario scenario = read_scenario(file);
    if (scenario.run.method == Method::fixed) scenario.tolerance = {.rtol = 0};  // to the last bit
    PortEngine port;
    const Report report = verify({&scenario, 1}, *running_neuron, port);
    BOOST_TEST_REQUIRE(report.stopped == "");
    std::string why;
    for (const std::string& line : explanation(report.outcomes.at(0))) why += "\n  " + line;
    BOOST_TEST(report.passed(), "against " << running_neuron->mechanism()->name << ":" << why);
}

// BOOST_DATA_TEST_CASE numbers its cases; these have their scenario's name.
bool add_suite(const char* name, const char* mechanism) {
    const auto start = [mechanism] {
        NeuronEngine::Options options;
        options.mechanism.name = mechanism;
        running_neuron = std::make_unique<NeuronEngine>(options);
    };
    test::test_suite* suite = BOOST_TEST_SUITE(name);
    suite->p_fixtures.value.emplace_back(
        new test::function_based_fixture(start, [] { running_neuron.reset(); }));
    for (const char* folder :
         {"scenarios", "scenarios/copies", "scenarios/more", "scenarios/net"}) {
        for (const auto& file : scenario_files(data_folder() / folder)) {
            suite->add(
                BOOST_TEST_CASE_NAME([file] { port_equals_neuron(file); }, file.stem().string()));
        }
    }
    test::framework::master_test_suite().add(suite);
    return true;
}

const bool registered = add_suite("standard_suite", "tmgsyn") &&
                        add_suite("on_tmgsyn_stable", "tmgsyn_stable") &&
                        add_suite("on_tmgsyn_net", "tmgsyn_net");

}  // namespace
