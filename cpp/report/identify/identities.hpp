// What `identify` found, as text, JSON and a page. docs/identify.md describes them.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "harness/identify/identify.hpp"

namespace tmgsyn {

struct Finding {
    std::string topic;
    std::string text;
};

// "a.mod: Det".
std::string identity_title(const Identity& identity);

// All that is known of a synapse, or why it could not be run: printable text, a line each.
std::vector<Finding> findings(const Identity& identity);

// The title and the findings, for a terminal.
std::string identity_text(const Identity& identity);

// The files that hold no synapse, in a sentence; empty if there are none.
std::string passed_over_text(std::span<const Identity> identities);

struct Advice {
    std::string text;       // empty if there is nothing to add
    bool misnamed = false;  // it gives a --rename to use
};

// For `verify --mod`: the whole --rename that the file needs, or which other mechanism it is.
// `refused` says that the file lacked a name, with `in_use` applied.
Advice advice_for_copy(const Identity& identity, const std::map<std::string, std::string>& in_use,
                       bool refused);

std::string identities_json(std::span<const Identity> identities, const std::string& neuron);
std::string identities_html(std::span<const Identity> identities, const std::string& neuron);

}  // namespace tmgsyn
