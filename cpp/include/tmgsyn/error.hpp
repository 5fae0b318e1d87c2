#pragma once

#include <stdexcept>

namespace tmgsyn {

// The caller's mistake. The message names the quantity, what is allowed and the value given.
class BadInput : public std::invalid_argument {
public:
    using std::invalid_argument::invalid_argument;
};

}  // namespace tmgsyn
