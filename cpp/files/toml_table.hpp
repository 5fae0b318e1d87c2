#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <toml++/toml.h>

namespace tmgsyn {

// Throws BadInput, with the line, unless the text is TOML within the limit on nesting.
// A float may not know its line; its key does. A list named spikes whose numbers are all finite
// and 0 or more may come packed, for TomlTable::numbers: its one item is then a string with their
// bytes. No string from the text is like it, since it has no line.
toml::table parse_toml(std::string_view text);

// Typed access to a TOML table. Every mistake is a BadInput with the line and the key.
class TomlTable {
public:
    using Keys = std::vector<std::string_view>;
    using Check = double (*)(std::string_view name, double value);  // one of require::

    // Refuses a key that is not among `known`. A null table has no keys.
    TomlTable(const toml::table* table, const Keys& known);

    [[nodiscard]] bool has(std::string_view key) const { return find(key) != nullptr; }
    [[nodiscard]] std::optional<double> number(std::string_view key, Check check) const;
    [[nodiscard]] std::optional<std::int64_t> whole(std::string_view key) const;  // >= 0
    [[nodiscard]] std::optional<std::string> text(std::string_view key) const;
    // Text or a whole number as text, or a list of them joined by commas; empty if absent.
    [[nodiscard]] std::string words(std::string_view key) const;
    [[nodiscard]] std::vector<double> numbers(std::string_view key, Check check) const;
    [[nodiscard]] TomlTable table(std::string_view key, const Keys& known) const;
    [[nodiscard]] std::vector<TomlTable> tables(std::string_view key, const Keys& known) const;

    // "line 7": where the key stands, or else where the table starts.
    [[nodiscard]] std::string place(std::string_view key = "") const;
    [[noreturn]] void fail(std::string_view key, std::string_view message) const;

private:
    [[nodiscard]] const toml::node* find(std::string_view key) const;
    // The node is the key's value, or an item of that.
    [[nodiscard]] std::string line_of(const toml::node& node, std::string_view key) const;
    [[noreturn]] void wrong_type(const toml::node& node, std::string_view key,
                                 std::string_view wanted) const;
    [[nodiscard]] double checked_number(const toml::node& node, std::string_view key,
                                        Check check) const;

    const toml::table* table_;
};

}  // namespace tmgsyn
