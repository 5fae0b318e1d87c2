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

// One NEURON for each mechanism serves every case.
struct Neurons {
    static inline std::vector<std::unique_ptr<NeuronEngine>> running;

    static void setup() {
        for (const char* name : {"tmgsyn", "tmgsyn_stable", "tmgsyn_net"}) {
            NeuronEngine::Options options;
            options.mechanism.name = name;
            running.push_back(std::make_unique<NeuronEngine>(options));
        }
    }
    static void teardown() { running.clear(); }
};

void port_equals_neuron(const std::filesystem::path& file) {
    Scenario scenario = read_scenario(file);
    if (scenario.run.method == Method::fixed) scenario.tolerance = {.rtol = 0};  // to the last bit
    for (const auto& neuron : Neurons::running) {
        PortEngine port;
        const Report report = verify({&scenario, 1}, *neuron, port);
        BOOST_TEST_REQUIRE(report.stopped == "");
        std::string why;
        for (const std::string& line : explanation(report.outcomes.at(0))) why += "\n  " + line;
        BOOST_TEST(report.passed(), "against " << neuron->mechanism()->name << ":" << why);
    }
}

// BOOST_DATA_TEST_CASE numbers its cases; these have their scenario's name.
const bool registered = [] {
    test::test_suite* suite = BOOST_TEST_SUITE("standard_suite");
    suite->p_fixtures.value.emplace_back(
        new test::function_based_fixture(Neurons::setup, Neurons::teardown));
    for (const char* folder :
         {"scenarios", "scenarios/copies", "scenarios/more", "scenarios/net"}) {
        for (const auto& file : scenario_files(data_folder() / folder)) {
            suite->add(
                BOOST_TEST_CASE_NAME([file] { port_equals_neuron(file); }, file.stem().string()));
        }
    }
    test::framework::master_test_suite().add(suite);
    return true;
}();

}  // namespace
