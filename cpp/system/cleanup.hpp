// Work that must happen on the way out, also when a signal ends the program.
#pragma once

#include <filesystem>
#include <functional>
#include <list>

namespace tmgsyn {

// Call before any thread starts. From then on SIGINT, SIGQUIT, SIGTERM and SIGHUP run every live
// Cleanup, newest first, and then end the program as that signal would have.
void clean_up_on_signals();

// Runs its action once: when it is destroyed, or on a signal. The action must not throw.
class Cleanup {
public:
    using Action = std::function<void()>;

    // `acquire` takes the resource and returns the action that releases it.
    // A signal that comes in between waits.
    explicit Cleanup(const std::function<Action()>& acquire);
    ~Cleanup();
    Cleanup(const Cleanup&) = delete;
    Cleanup& operator=(const Cleanup&) = delete;

private:
    std::list<Action>::iterator entry_;
};

// A private folder, removed with all that is in it.
class TempFolder {
public:
    TempFolder();
    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
    Cleanup removal_;
};

}  // namespace tmgsyn
