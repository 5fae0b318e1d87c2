#include <fmt/compile.h>

#include "files/trace_file.hpp"

namespace tmgsyn {

std::string trace_rows(const Traces& traces) {
    fmt::memory_buffer text;
    for (std::size_t k = 0; k < traces.t.size(); ++k) {
        fmt::format_to(fmt::appender(text), FMT_COMPILE("{},{},{},{}\n"), traces.t[k], traces.g[k],
                       traces.i[k], traces.v[k]);
    }
    return fmt::to_string(text);
}

std::string event_rows(const Traces& traces) {
    fmt::memory_buffer text;
    for (const auto& [at, r] : traces.events) {
        fmt::format_to(fmt::appender(text), FMT_COMPILE("{},{},{},{},{},{},{},{}\n"), at.t,
                       at.synapse, at.stream, r.x, r.u, r.y, r.z, r.amount());
    }
    return fmt::to_string(text);
}

}  // namespace tmgsyn
