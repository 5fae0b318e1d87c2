// Takes the place of kernels.cpp in a program that is built without Highway.
#include <stdexcept>

#include "batch/kernels.hpp"

namespace tmgsyn::batch {

const Kernels& kernels_for(Simd /*widest*/) {
    throw std::runtime_error(
        "the batch path needs the Highway library, and tmgsyn was built without it; install "
        "Highway 1.0 or later, and build again");
}

}  // namespace tmgsyn::batch
