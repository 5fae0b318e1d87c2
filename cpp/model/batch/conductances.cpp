#include <tmgsyn/conductances.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <functional>
#include <string>

#include "batch/arguments.hpp"
#include "batch/kernels.hpp"
#include "require.hpp"

namespace tmgsyn {
namespace {

void check_wiring(const Wiring& wiring, std::size_t synapses) {
    if (wiring.cells < 1 || wiring.cells > 1'000'000'000)
        require::fail("cells", "be from 1 to 1e9", static_cast<double>(wiring.cells));
    if (wiring.targets.size() != synapses && !(wiring.targets.empty() && wiring.cells == 1)) {
        require::fail("the number of targets", "be " + std::to_string(synapses),
                      static_cast<double>(wiring.targets.size()));
    }
    for (std::size_t k = 0; k < wiring.targets.size(); ++k) try {
            require::index("its target", wiring.targets[k], wiring.cells);
        } catch (const BadInput& error) {
            batch::fail_for(k, error);
        }
}

// Tells values apart that differ by accident; it is no guard against forgery.
class Digest {
public:
    template <class... Values>
    void add(Values... values) {
        (mix(std::bit_cast<std::uint64_t>(static_cast<double>(values))), ...);
    }
    void mix(std::uint64_t word) { value = std::rotl((value ^ word) * 0x9e3779b97f4a7c15, 29); }

    std::uint64_t value = 1;
};

// A saved state is 64-bit words in the machine's byte order: this one, the digest of what never
// changes, the number of steps, the numbers that change, the waiting spikes, and a digest of all.
constexpr std::uint64_t state_format = 0x3130'6e79'7367'6d74;  // "tmgsyn01"
constexpr std::size_t state_header = 3;

std::uint64_t digest_of(std::span<const std::uint64_t> words) {
    Digest digest;
    for (const std::uint64_t word : words) digest.mix(word);
    return digest.value;
}

}  // namespace

struct Conductances::State {
    const batch::Kernels& kernels;
    batch::Bank bank;
    batch::StepClock clock;
    batch::Queue queue;

    [[nodiscard]] std::uint64_t identity() const {
        Digest digest;
        digest.add(clock.half_step, bank.cells, bank.layers);
        for (const batch::Record& r : bank.records)
            digest.add(r.rate_1, r.rate_rec, r.rate_facil, r.U);
        for (const batch::Gain& gain : bank.gains) digest.add(gain.weight, gain.drive);
        for (const batch::Routes* routes : {&bank.falling, &bank.rising}) {
            for (const std::uint32_t slot : routes->slots) digest.add(slot);
            for (const double closing : routes->closings) digest.add(closing);
        }
        for (const double closing : bank.closing) digest.add(closing);
        for (const batch::Row& row : bank.rows) digest.add(row.cell, row.end);
        for (const batch::Channel& c : bank.channels)
            digest.add(c.cell, c.closing.falling, c.closing.rising, c.peak);
        return digest.value;
    }

    template <class Visit>
    void for_each_variable(const Visit& visit) {
        visit(clock.t);
        visit(clock.passed);
        for (batch::Record& r : bank.records) {
            for (double* value : {&r.state.y, &r.state.z, &r.state.u, &r.state.tsyn}) visit(*value);
        }
        for (double& g : bank.g) visit(g);
        for (double& ge : bank.ge) visit(ge);
        for (batch::Channel& channel : bank.channels) {
            visit(channel.waveform.falling);
            visit(channel.waveform.rising);
        }
    }

    // Says whether they are in the order of their times.
    [[nodiscard]] bool check(batch::Spikes spikes, double earliest) const {
        const std::size_t size = bank.records.size();
        double latest = earliest;
        std::size_t plain = 0;
        for (; plain < spikes.size() && spikes[plain].synapse < size && spikes[plain].t >= latest;
             ++plain) {
            latest = spikes[plain].t;
        }
        if (plain == spikes.size() && std::isfinite(latest)) return true;
        for (const auto& [synapse, t] : spikes) {
            require::index("synapse", synapse, size);
            try {
                require::not_before(earliest, t);
            } catch (const BadInput& error) {
                batch::fail_for(synapse, error);
            }
        }
        return false;
    }
};

Conductances::Conductances(const Population& population, const Wiring& wiring, double dt,
                           Simd widest) {
    require::positive("dt", dt);
    batch::check_shape(population, {});
    check_wiring(wiring, population.size);
    state_ = std::make_unique<State>(State{batch::kernels_for(widest),
                                           {population, 0, population.size, wiring, dt, 0},
                                           {.half_step = 0.5 * dt},
                                           {}});
}
Conductances::Conductances(Conductances&&) noexcept = default;
Conductances& Conductances::operator=(Conductances&&) noexcept = default;
Conductances::~Conductances() = default;

void Conductances::receive(std::span<const SynapticSpike> spikes) {
    if (spikes.empty()) return;
    if (state_->check(spikes, state_->clock.earliest())) {
        state_->queue.add_sorted(spikes);
    } else {
        state_->queue.add(spikes);
    }
    const batch::Spikes next = state_->queue.waiting();
    if (next.size() > spikes.size()) return;
    for (std::size_t k = 0; k < std::min(next.size(), batch::Bank::prefetch_distance); ++k)
        state_->bank.prefetch(next[k].synapse);
}

void Conductances::advance(std::span<double> g, std::span<double> ge) {
    auto& [kernels, bank, clock, queue] = *state_;
    if (g.size() != ge.size() || g.size() % bank.cells != 0) {
        throw BadInput("the arrays for g and ge must have one length, a multiple of the " +
                       std::to_string(bank.cells) + " cells");
    }
    const std::less<> before;
    if (before(g.data(), ge.data() + ge.size()) && before(ge.data(), g.data() + g.size()))
        throw BadInput("the arrays for g and ge must not overlap");
    std::array<double, 256> room;
    for (std::size_t done = 0; done < g.size();) {
        const auto limits =
            std::span(room).first(std::min(room.size(), (g.size() - done) / bank.cells));
        clock.tick(limits);
        kernels.run(bank, queue, limits, {&g[done], &ge[done], nullptr});
        done += limits.size() * bank.cells;
    }
}

double Conductances::time() const { return state_->clock.t; }
std::size_t Conductances::cells() const { return state_->bank.cells; }

std::vector<std::byte> Conductances::save() const {
    std::vector<std::uint64_t> words{state_format, state_->identity(), state_->bank.steps};
    const auto put = [&](double value) { words.push_back(std::bit_cast<std::uint64_t>(value)); };
    state_->for_each_variable(put);
    for (const auto& [synapse, t] : state_->queue.waiting()) {
        words.push_back(synapse);
        put(t);
    }
    words.push_back(digest_of(words));
    const auto bytes = std::as_bytes(std::span(words));
    return {bytes.begin(), bytes.end()};
}

void Conductances::restore(std::span<const std::byte> saved) {
    std::vector<std::uint64_t> words(saved.size() / 8);
    if (!words.empty()) std::memcpy(words.data(), saved.data(), 8 * words.size());
    if (words.size() <= state_header || words[0] != state_format)
        throw BadInput("this is not a saved state of Conductances");
    const auto content = std::span(words).first(words.size() - 1);
    if (saved.size() % 8 != 0 || words.back() != digest_of(content))
        throw BadInput("the saved state is damaged or cut short");
    std::size_t variables = state_header;
    state_->for_each_variable([&](double) { ++variables; });
    if (words[1] != state_->identity() || content.size() < variables) {
        throw BadInput(
            "the state was saved with other synapses, targets or dt, or on a platform that "
            "rounds them differently");
    }
    std::vector<SynapticSpike> waiting;
    for (std::size_t k = variables; k + 1 < content.size(); k += 2)
        waiting.push_back({words[k], std::bit_cast<double>(words[k + 1])});
    if (!state_->check(waiting, 0)) throw BadInput("the saved state is damaged");

    batch::Queue queue;
    queue.add_sorted(waiting);
    state_->queue = std::move(queue);
    state_->bank.steps = words[2];
    std::size_t next = state_header;
    state_->for_each_variable([&](double& value) { value = std::bit_cast<double>(words[next++]); });
}

}  // namespace tmgsyn
