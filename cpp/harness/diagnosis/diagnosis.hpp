// Why traces differ. A cause is named only if it reproduces a failure, and no other scenario that
// it would affect speaks against it.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "harness/diagnosis/trace_diagnosis.hpp"
#include "harness/diagnosis/trial.hpp"
#include "harness/outcome.hpp"

namespace tmgsyn {

class Diagnosis {
public:
    // `of_copy`: the candidate stands for the original mechanism.
    explicit Diagnosis(bool of_copy)
        : right_candidate_(of_copy ? "the original's" : "the port's") {}

    // Takes note of a scenario, passed or failed. It must outlive this.
    void add(std::size_t outcome, const Scenario& scenario, const Comparison& comparison,
             Traces reference, Traces candidate);

    // Fills in the causes. Returns whether a right port on a clock of its own could fail like this.
    bool name_causes(std::vector<Outcome>& outcomes);

private:
    struct Evidence {
        std::size_t outcome = 0;
        const Scenario* scenario = nullptr;
        Tolerance tolerance;
        Traces columns;              // a value in each that both sides have
        bool responds = false;       // to a spike
        bool witness = false;        // it can speak against a cause found elsewhere
        double error = 0;            // over the peak
        bool by_mechanism = false;   // the reference is the side that departs from the model
        std::optional<Trial> trial;  // if it failed
        std::optional<TraceCause> shown;
        std::vector<std::string> causes;

        [[nodiscard]] bool affected_by(const Hypothesis& port) const;
        [[nodiscard]] bool can_refute(const Evidence& other) const;
        [[nodiscard]] bool unexplained() const { return trial && causes.empty(); }
        void name(const std::string& cause);
    };

    struct Held {
        Hypothesis port;
        std::string does;
    };

    bool try_hypothesis(const Hypothesis& port, const std::string& does,
                        std::size_t least_spikes = 0);
    void try_factor(double Parameters::*parameter, std::string_view name);
    void accept_trace_causes();
    void try_rounding();
    [[nodiscard]] std::string sentence(const Held& held, const Evidence& evidence) const;
    [[nodiscard]] std::string right_side(const Evidence& evidence) const;

    std::string right_candidate_;
    std::vector<Evidence> evidence_;
    std::vector<Held> held_;
    std::size_t kept_samples_ = 0;
    bool of_the_clock_ = false;
};

}  // namespace tmgsyn
