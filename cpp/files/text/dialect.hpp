#pragma once

#include <cstddef>

#include "files/text/read_options.hpp"
#include "files/text/tokens.hpp"

namespace tmgsyn {

struct Dialect {
    char separator = ' ';
    char decimal = '.';
};

// What a header says about the rows under it.
struct HeaderShape {
    std::size_t width = 0;  // 0 without a header
    char separator = ' ';
};

// How the rows from `rows` on are written. Throws BadInput if they can be read in two ways.
Dialect dialect_of(TextLines rows, HeaderShape header, const ReadOptions& options);

}  // namespace tmgsyn
