#pragma once

#include <stdexcept>

namespace tmgsyn {

// An engine could not run: it is missing, does not compile, crashed, hung or gave too little.
class EngineFailure : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace tmgsyn
