#include "files/toml_table.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <sstream>

#include <fmt/format.h>

#include "system/messages.hpp"

namespace tmgsyn {

std::string TomlTable::line_of(const toml::node& node, std::string_view key) const {
    auto line = node.source().begin.line;
    if (line == 0 && has(key)) line = table_->find(key)->first.source().begin.line;
    return fmt::format("line {}", line);
}

void TomlTable::wrong_type(const toml::node& node, std::string_view key,
                           std::string_view wanted) const {
    std::ostringstream got;
    if (node.is_value()) {
        node.visit([&](const auto& value) { got << value; });
    } else {
        got << (node.is_table() ? "a table" : "a list");
    }
    throw BadInput(fmt::format("{}: {} must be {}, got {}", line_of(node, key), key, wanted,
                               printable(got.str().substr(0, 60))));
}

double TomlTable::checked_number(const toml::node& node, std::string_view key, Check check) const {
    if (!node.is_number()) wrong_type(node, key, "a number");
    const double value = node.is_integer() ? static_cast<double>(node.as_integer()->get())
                                           : node.as_floating_point()->get();
    try {
        return check(key, value);
    } catch (const BadInput& error) {
        throw BadInput(line_of(node, key) + ": " + error.what());
    }
}

TomlTable::TomlTable(const toml::table* table, const Keys& known) : table_(table) {
    if (table == nullptr) return;
    for (const auto& [key, value] : *table) {
        if (std::ranges::find(known, key.str()) == known.end()) {
            fail(key.str(), unknown_name("key", key.str(), known));
        }
    }
}

const toml::node* TomlTable::find(std::string_view key) const {
    return table_ == nullptr ? nullptr : table_->get(key);
}

std::optional<double> TomlTable::number(std::string_view key, Check check) const {
    const toml::node* node = find(key);
    if (node == nullptr) return std::nullopt;
    return checked_number(*node, key, check);
}

std::optional<std::int64_t> TomlTable::whole(std::string_view key) const {
    const toml::node* node = find(key);
    if (node == nullptr) return std::nullopt;
    if (node->is_integer() && node->as_integer()->get() >= 0) return node->as_integer()->get();
    const double value = node->is_floating_point() ? node->as_floating_point()->get() : -1;
    if (!(value >= 0 && value <= 0x1p53) || value != std::floor(value)) {
        wrong_type(*node, key, "a whole number, 0 or more");
    }
    return static_cast<std::int64_t>(value);
}

std::optional<std::string> TomlTable::text(std::string_view key) const {
    const toml::node* node = find(key);
    if (node == nullptr) return std::nullopt;
    if (!node->is_string()) wrong_type(*node, key, "text in quotes");
    return node->as_string()->get();
}

std::string TomlTable::words(std::string_view key) const {
    const toml::node* node = find(key);
    if (node == nullptr) return {};
    std::string joined;
    const auto add = [&](const toml::node& item) {
        if (!item.is_string() && !item.is_integer()) {
            wrong_type(item, key, "text in quotes, a whole number, or a list of them");
        }
        joined +=
            item.is_string() ? item.as_string()->get() : std::to_string(item.as_integer()->get());
    };
    if (!node->is_array()) {
        add(*node);
    } else {
        for (const toml::node& item : *node->as_array()) {
            if (!joined.empty()) joined += ',';
            add(item);
        }
    }
    if (joined.empty()) fail(key, fmt::format("{} is empty; fill it in or leave it out", key));
    return joined;
}

std::vector<double> TomlTable::numbers(std::string_view key, Check check) const {
    const toml::node* node = find(key);
    if (node == nullptr) return {};
    if (!node->is_array()) wrong_type(*node, key, "a list such as [10.0, 20.0]");
    std::vector<double> values;
    if (const auto* packed = node->as_array()->get_as<std::string>(0);
        packed != nullptr && packed->source().begin.line == 0) {
        values.resize(packed->get().size() / sizeof(double));
        std::memcpy(values.data(), packed->get().data(), packed->get().size());
        located_lazily([&] { return place(key); },
                       [&] {
                           for (const double value : values) check(key, value);
                       });
        return values;
    }
    for (const toml::node& item : *node->as_array()) {
        values.push_back(checked_number(item, key, check));
    }
    return values;
}

TomlTable TomlTable::table(std::string_view key, const Keys& known) const {
    const toml::node* node = find(key);
    if (node != nullptr && !node->is_table()) wrong_type(*node, key, "a table");
    return {node == nullptr ? nullptr : node->as_table(), known};
}

std::vector<TomlTable> TomlTable::tables(std::string_view key, const Keys& known) const {
    const toml::node* node = find(key);
    if (node == nullptr) return {};
    const std::string_view wanted = "a list of tables, each headed in [[double brackets]]";
    if (!node->is_array()) wrong_type(*node, key, wanted);
    std::vector<TomlTable> tables;
    for (const toml::node& item : *node->as_array()) {
        if (!item.is_table()) wrong_type(item, key, wanted);
        tables.emplace_back(item.as_table(), known);
    }
    return tables;
}

std::string TomlTable::place(std::string_view key) const {
    const toml::node* node = has(key) ? find(key) : table_;
    return node == nullptr ? "line 1" : line_of(*node, key);
}

void TomlTable::fail(std::string_view key, std::string_view message) const {
    throw BadInput(fmt::format("{}: {}", place(key), message));
}

}  // namespace tmgsyn
