// Many synapses at once, with vector instructions and threads. Link tmgsyn::batch.
//
// Each synapse here has one stream. Conductances add, so a synapse with several streams is as
// many synapses with the same parameters. Results differ from the scalar library's by rounding
// only, and not at all with the number of threads. Bad arguments throw BadInput.
// conductances.hpp has the same synapses for a network with cells of its own.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include <tmgsyn/membrane.hpp>
#include <tmgsyn/stream.hpp>

namespace tmgsyn {

// One value for all synapses, or a view of a value for each.
class Column {
public:
    Column(double value) : value_(value) {}
    Column(std::span<const double> values) : values_(values), shared_(false) {}
    Column(const std::vector<double>& values) : Column(std::span(values)) {}

    double operator[](std::size_t k) const { return shared_ ? value_ : values_[k]; }
    [[nodiscard]] bool fits(std::size_t size) const { return shared_ || values_.size() == size; }

private:
    double value_ = 0;
    std::span<const double> values_;
    bool shared_ = true;
};

struct Population {
    std::size_t size = 0;
    Column e = Parameters{}.e;
    Column tau_1 = Parameters{}.tau_1;
    Column tau_rec = Parameters{}.tau_rec;
    Column tau_facil = Parameters{}.tau_facil;
    Column U = Parameters{}.U;
    Column u0 = Parameters{}.u0;
    Column weight = 0.01;  // µS
    Column tau_rise = Parameters{}.tau_rise;
    Column tau_decay = Parameters{}.tau_decay;
};

// Synapse k has the spikes times[offsets[k]] up to, and not including, times[offsets[k + 1]].
struct Trains {
    std::span<const double> times;          // ms, >= 0, ascending within a train
    std::span<const std::int64_t> offsets;  // size + 1 of them, from 0 to times.size()
};

enum class Simd { portable, avx2, avx512 };

struct Execution {
    unsigned threads = 1;
    Simd widest = Simd::avx512;  // an upper bound: the processor decides
};

// The name of the instruction set that this processor will use.
std::string_view instruction_set(const Execution& execution = {});

// For every spike, in the order of trains.times: its release x u, or all of x, u, y and z.
void releases(const Population& population, const Trains& trains, std::span<double> out,
              const Execution& execution = {});
void releases(const Population& population, const Trains& trains, std::span<Release> out,
              const Execution& execution = {});

// Where Batch::advance writes its samples: four arrays of one length.
struct SampleArrays {
    std::span<double> t;
    std::span<double> g;
    std::span<double> i;
    std::span<double> v;
};

// The population on one passive compartment under NEURON's fixed step: FixedStep, in bulk.
class Batch {
public:
    // Copies what it needs of the population.
    explicit Batch(const Population& population, const Cell& cell = {},
                   const Stepping& stepping = {}, const Execution& execution = {});
    Batch(Batch&&) noexcept;
    Batch& operator=(Batch&&) noexcept;
    ~Batch();

    // Adds spikes: all of them at once, or those of the next stretch of time. Each must follow
    // its synapse's earlier spikes and not be due before the next step; if one does not, nothing
    // changes. The arrays are not copied, and must stay as they are until feed has returned again.
    void feed(const Trains& trains);

    // Takes as many steps as the arrays are long, and writes the sample after each.
    void advance(const SampleArrays& out);

    // The result of the latest step, or the initial values.
    [[nodiscard]] const Sample& sample() const;

private:
    class State;
    std::unique_ptr<State> state_;
};

}  // namespace tmgsyn
