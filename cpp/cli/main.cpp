// The one place where outcomes become exit codes.
#include <fcntl.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <new>
#include <system_error>

#include "cli/subcommands.hpp"
#include "system/cleanup.hpp"
#include "system/engine_failure.hpp"
#include "system/messages.hpp"

namespace {

enum ExitCode { agreed = 0, differed = 1, bad_input = 2, engine_failed = 3 };

int fail(ExitCode code, const char* message) {
    std::fflush(stdout);
    std::fprintf(stderr, "tmgsyn: error: %s\n", tmgsyn::printable_lines(message).c_str());
    return code;
}

// Otherwise the first file to be opened would get what is printed to a closed stream.
void occupy_standard_descriptors() {
    for (int descriptor = 0; descriptor <= 2; ++descriptor) {
        if (fcntl(descriptor, F_GETFD) < 0) open("/dev/null", O_RDONLY);
    }
}

}  // namespace

int main(int argc, char** argv) {
    occupy_standard_descriptors();
    try {
        tmgsyn::clean_up_on_signals();
        if (argc > 2 && std::string_view(argv[1]) == "run" && argv[2][0] != '-')
            tmgsyn::cli::run_model({argv + 2, argv + argc});
        const bool same = tmgsyn::cli::dispatch(tmgsyn::cli::subcommands, argc, argv);
        if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
            throw std::system_error(errno, std::generic_category(), "cannot write standard output");
        }
        return same ? agreed : differed;
    } catch (const tmgsyn::BadInput& error) {
        return fail(bad_input, error.what());
    } catch (const tmgsyn::EngineFailure& error) {
        return fail(engine_failed, error.what());
    } catch (const std::system_error& error) {
        if (error.code() == std::errc::broken_pipe) return 128 + SIGPIPE;  // as in `| head`
        return fail(bad_input, error.what());
    } catch (const std::bad_alloc&) {
        return fail(bad_input, "out of memory: the input is too large for this machine");
    } catch (const std::exception& error) {
        return fail(engine_failed, error.what());
    }
}
