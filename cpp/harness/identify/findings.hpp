// The parts of an Identity that follow once its pool and waveform are known.
#pragma once

#include "harness/identify/identify.hpp"

namespace tmgsyn::probing {

// Whether another seed gives another current.
bool is_random(const Bench& bench);

// Whether several instances give anything but a multiple of the current of one.
bool copies_differ(const Bench& bench);

// If each amplitude is a multiple of x u plus one of the current that is still flowing: the latter.
std::optional<double> standing_share(const Pool& pool);

void add_departures(Identity& identity, const Bench& start);

std::string meaning_of_weight(const Identity& identity, const Bench& start);

std::optional<Identity::Twin> find_twin(const Identity& identity, const Bench& start,
                                        const Neuron& neuron);

std::map<std::string, std::string> find_signals(const Waveform& shape, const Bench& start);

}  // namespace tmgsyn::probing
