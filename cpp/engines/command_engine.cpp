#include "engines/command_engine.hpp"

#include <fmt/format.h>

#include "files/scenario_file.hpp"
#include "files/trace_file.hpp"
#include "system/output_file.hpp"
#include "system/process.hpp"

namespace tmgsyn {

void CommandEngine::stream(const Scenario& scenario, bool /*with_events*/, const Sink& sink) {
    const TempFolder folder;
    const std::filesystem::path input = folder.path() / "scenario.json";
    const std::filesystem::path output = folder.path() / "traces.csv";
    write_file(input, scenario_json(scenario));
    // The paths are arguments of the shell, never part of its text.
    Process port(
        {"the port", {"/bin/sh", "-c", command_ + R"( "$@")", "sh", input, output}, {}, {}});
    port.finish(time_limit(scenario, timeout_));
    if (!std::filesystem::is_regular_file(output)) port.fail("wrote no file at its last argument");
    try {
        std::optional<TraceTable> table = read_release_table(output);
        if (!table) table = read_trace_table(output, {});
        unused_ = table->unused;
        sink(table->traces);
    } catch (const BadInput& error) {
        port.fail(fmt::format("wrote traces that cannot be read ({})", error.what()));
    }
}

}  // namespace tmgsyn
