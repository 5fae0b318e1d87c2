#include "system/cleanup.hpp"

#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <mutex>
#include <system_error>
#include <thread>

namespace tmgsyn {
namespace {

struct Registry {
    std::mutex mutex;
    std::list<Cleanup::Action> actions;
};

// Never destroyed: a signal can come while the program exits.
Registry& registry() {
    static auto* const instance = new Registry;
    return *instance;
}

void await_signal(sigset_t wanted) {
    int signal = 0;
    sigwait(&wanted, &signal);
    registry().mutex.lock();  // for good: nothing more may be acquired or released
    for (const Cleanup::Action& action : registry().actions) action();
    pthread_sigmask(SIG_UNBLOCK, &wanted, nullptr);
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

}  // namespace

void clean_up_on_signals() {
    // A closed pipe or a file-size limit becomes a failed write, which unwinds like any error.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    sigset_t wanted;
    sigemptyset(&wanted);
    for (const int signal : {SIGINT, SIGQUIT, SIGTERM}) sigaddset(&wanted, signal);
    struct sigaction hangup {};
    sigaction(SIGHUP, nullptr, &hangup);
    if (hangup.sa_handler != SIG_IGN) sigaddset(&wanted, SIGHUP);  // nohup stays in force
    pthread_sigmask(SIG_BLOCK, &wanted, nullptr);
    std::thread(await_signal, wanted).detach();
}

Cleanup::Cleanup(const std::function<Action()>& acquire) {
    const std::scoped_lock lock(registry().mutex);
    entry_ = registry().actions.insert(registry().actions.begin(), acquire());
}

Cleanup::~Cleanup() {
    const std::scoped_lock lock(registry().mutex);
    (*entry_)();
    registry().actions.erase(entry_);
}

TempFolder::TempFolder()
    : removal_([this] {
          std::string name = absolute(std::filesystem::temp_directory_path()) / "tmgsyn-XXXXXX";
          if (mkdtemp(name.data()) == nullptr) {
              throw std::system_error(errno, std::generic_category(), "cannot create " + name);
          }
          path_ = name;
          return [name] {
              // On a signal the main thread may still be adding a file, hence the second pass.
              std::error_code error;
              std::filesystem::remove_all(name, error);
              if (error) std::filesystem::remove_all(name, error);
          };
      }) {}

}  // namespace tmgsyn
