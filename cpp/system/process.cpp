#include "system/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <system_error>
#include <thread>

#include <fmt/core.h>

#include "system/engine_failure.hpp"

namespace tmgsyn {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::size_t kept_output = 4000;  // bytes

// How the child ended, if it has: "" for exit code 0. It stays unreaped, which keeps its id,
// and so that of its session, from going to another process.
std::optional<std::string> ending(pid_t id) {
    siginfo_t info{};
    if (waitid(P_PID, static_cast<id_t>(id), &info, WEXITED | WNOHANG | WNOWAIT) != 0)
        return "was lost";
    if (info.si_pid == 0) return std::nullopt;
    if (info.si_code != CLD_EXITED) return fmt::format("crashed ({})", strsignal(info.si_status));
    return info.si_status == 0 ? "" : fmt::format("exited with code {}", info.si_status);
}

// A wrapper such as `timeout` starts a group of its own, but stays in the session.
void signal_session(pid_t session, int signal) {
    kill(-session, signal);
    std::error_code error;
    for (std::filesystem::directory_iterator entry("/proc", error), end; entry != end;
         entry.increment(error)) {
        const pid_t member = std::atoi(entry->path().filename().c_str());
        if (member <= 0 || getsid(member) != session) continue;
        if (const pid_t group = getpgid(member); group > 1 && group != session)
            kill(-group, signal);
    }
}

void end_session(pid_t id) {
    signal_session(id, SIGTERM);
    for (int waited = 0; waited < 500 && !ending(id); ++waited) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    signal_session(id, SIGKILL);
    waitpid(id, nullptr, 0);
}

std::vector<std::string> environment_with(const std::map<std::string, std::string>& added) {
    std::vector<std::string> entries;
    for (char** entry = environ; *entry != nullptr; ++entry) {
        if (!added.contains({*entry, std::strcspn(*entry, "=")})) entries.emplace_back(*entry);
    }
    for (const auto& [name, value] : added) entries.push_back(fmt::format("{}={}", name, value));
    return entries;
}

}  // namespace

std::vector<char*> c_strings(std::vector<std::string>& words) {
    std::vector<char*> result(words.size() + 1);
    for (std::size_t k = 0; k < words.size(); ++k) result[k] = words[k].data();
    return result;
}

void Process::Descriptor::reset(int value) {
    if (value_ >= 0) close(value_);
    value_ = value;
}

Process::Process(const Options& options) : label_(options.label) {
    Descriptor child_output;
    Descriptor child_channel;
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) fail("could not start: no pipe");
    output_.reset(ends[0]);
    child_output.reset(ends[1]);
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
        fail("could not start: no socket pair");
    }
    channel_.reset(ends[0]);
    child_channel.reset(ends[1]);
    termination_.emplace([&] {
        spawn(options, child_output.get(), child_channel.get());
        return [id = id_] { end_session(id); };
    });
}

void Process::spawn(const Options& options, int child_output, int child_channel) {
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&files, child_output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&files, child_output, STDERR_FILENO);
    posix_spawn_file_actions_adddup2(&files, child_channel, 3);
    if (!options.folder.empty())
        posix_spawn_file_actions_addchdir_np(&files, options.folder.c_str());

    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t set;
    sigemptyset(&set);
    posix_spawnattr_setsigmask(&attributes, &set);
    sigfillset(&set);
    posix_spawnattr_setsigdefault(&attributes, &set);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

    std::vector<std::string> arguments = options.arguments;
    std::vector<std::string> environment = environment_with(options.environment);
    const int error = posix_spawnp(&id_, arguments[0].c_str(), &files, &attributes,
                                   c_strings(arguments).data(), c_strings(environment).data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    if (error != 0) {
        fail(fmt::format("could not start: {}: {}", arguments[0],
                         std::generic_category().message(error)));
    }
}

// A child that has gone shows in the next receive, so errors are left to that.
void Process::send(const std::string& line) const {
    const std::string bytes = line + '\n';
    ::send(channel_.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
}

bool Process::read_some(int milliseconds) {
    std::array<pollfd, 2> waiting{{{output_.get(), POLLIN, 0}, {channel_.get(), POLLIN, 0}}};
    if (poll(waiting.data(), waiting.size(), milliseconds) <= 0) return false;
    const auto take = [](const pollfd& state, Descriptor& from, std::string& to, std::size_t most) {
        if (state.revents == 0) return;
        std::array<char, 65536> bytes{};
        const ssize_t count = read(from.get(), bytes.data(), bytes.size());
        if (count <= 0) return from.reset();
        to.append(bytes.data(), static_cast<std::size_t>(count));
        if (to.size() > most) to.erase(0, to.size() - most);
    };
    take(waiting[0], output_, printed_, kept_output);
    take(waiting[1], channel_, received_, 1U << 24U);
    return true;
}

std::optional<std::string> Process::wait(double seconds, const std::function<bool()>& done) {
    const Clock::time_point start = Clock::now();
    while (!done()) {
        if (auto how = ending(id_)) {
            // Bounded, since a child of the child may still be printing.
            for (int reads = 0; reads < 256 && read_some(0);) ++reads;
            return done() ? std::nullopt : how;
        }
        if (std::chrono::duration<double>(Clock::now() - start).count() > seconds) {
            fail(fmt::format("timed out after {:.3g} s (--timeout sets the limit)", seconds));
        }
        read_some(output_.get() < 0 ? 1 : 20);
    }
    return std::nullopt;
}

std::string Process::receive(double seconds) {
    const auto how = wait(seconds, [&] { return received_.find('\n') != std::string::npos; });
    if (how) fail(how->empty() ? "ended without an answer" : *how);
    std::string line = received_.substr(0, received_.find('\n'));
    received_.erase(0, line.size() + 1);
    return line;
}

void Process::finish(double seconds) {
    const std::string how = wait(seconds, [] { return false; }).value_or("");
    if (!how.empty()) fail(how);
}

void Process::fail(const std::string& what) const {
    const std::string printed = printed_.substr(0, printed_.find_last_not_of(" \t\r\n") + 1);
    throw EngineFailure(
        fmt::format("{} {}{}{}", label_, what, printed.empty() ? "" : "; it printed:\n", printed));
}

}  // namespace tmgsyn
