#include "system/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __APPLE__
#include <crt_externs.h>
#include <libproc.h>
#endif

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <system_error>
#include <thread>

#include <fmt/format.h>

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

#ifdef __APPLE__
char**& our_environment() { return *_NSGetEnviron(); }

std::vector<pid_t> all_processes() {
    std::vector<pid_t> ids(100'000);  // macOS has no higher id
    const int count = proc_listallpids(ids.data(), static_cast<int>(ids.size() * sizeof(pid_t)));
    ids.resize(static_cast<std::size_t>(std::max(count, 0)));
    return ids;
}
#else
char**& our_environment() { return environ; }

std::vector<pid_t> all_processes() {
    std::vector<pid_t> ids;
    std::error_code error;
    for (std::filesystem::directory_iterator entry("/proc", error), end; entry != end;
         entry.increment(error)) {
        ids.push_back(std::atoi(entry->path().filename().c_str()));
    }
    return ids;
}
#endif

// A wrapper such as `timeout` starts a group of its own, but stays in the session.
void signal_session(pid_t session, int signal) {
    kill(-session, signal);
    for (const pid_t member : all_processes()) {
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
    for (char** entry = our_environment(); *entry != nullptr; ++entry) {
        if (!added.contains({*entry, std::strcspn(*entry, "=")})) entries.emplace_back(*entry);
    }
    for (const auto& [name, value] : added) entries.push_back(fmt::format("{}={}", name, value));
    return entries;
}

// In a forked child, where nothing may allocate: sets descriptors 0 to 3 and all signals.
bool start_afresh(int output, int channel) {
    for (int signal = 1; signal < NSIG; ++signal) std::signal(signal, SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    close(STDIN_FILENO);  // so that open takes its place
    return setsid() >= 0 && sigprocmask(SIG_SETMASK, &none, nullptr) == 0 &&
           open("/dev/null", O_RDONLY) == STDIN_FILENO && dup2(output, STDOUT_FILENO) >= 0 &&
           dup2(output, STDERR_FILENO) >= 0 && dup2(channel, 3) >= 0;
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
    // One thread at a time gets here, so no other child inherits a descriptor before it is marked.
    termination_.emplace([&] {
        spawn(options);
        return [id = id_] { end_session(id); };
    });
}

void Process::connect(Descriptor& ours, Descriptor& childs, bool two_way) const {
    std::array<int, 2> ends{};
    if ((two_way ? socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) : pipe(ends.data())) != 0) {
        fail("could not start: " + std::generic_category().message(errno));
    }
    // Above those that the child is given, which would overwrite them.
    ours.reset(fcntl(ends[0], F_DUPFD_CLOEXEC, 4));
    childs.reset(fcntl(ends[1], F_DUPFD_CLOEXEC, 4));
    for (const int end : ends) close(end);
    if (ours.get() < 0 || childs.get() < 0) fail("could not start: too many open files");
}

// Not posix_spawn, which cannot change the folder before glibc 2.29.
void Process::spawn(const Options& options) {
    Descriptor child_output;
    Descriptor child_channel;
    Descriptor errors;  // closes on exec, or else carries errno
    Descriptor child_errors;
    connect(output_, child_output, false);
    connect(channel_, child_channel, true);
    connect(errors, child_errors, false);
    std::vector<std::string> arguments = options.arguments;
    std::vector<std::string> environment = environment_with(options.environment);
    const std::vector<char*> words = c_strings(arguments);
    std::vector<char*> variables = c_strings(environment);

    id_ = fork();
    if (id_ == 0) {
        our_environment() = variables.data();
        if (start_afresh(child_output.get(), child_channel.get()) &&
            (options.folder.empty() || chdir(options.folder.c_str()) == 0)) {
            execvp(words[0], words.data());
        }
        const int cause = errno;
        _exit(write(child_errors.get(), &cause, sizeof cause) < 0 ? 126 : 127);
    }
    int cause = errno;
    child_errors.reset();
    if (id_ > 0 && read(errors.get(), &cause, sizeof cause) <= 0) return;
    if (id_ > 0) waitpid(id_, nullptr, 0);
    fail(fmt::format("could not start: {}: {}", arguments[0],
                     std::generic_category().message(cause)));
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
