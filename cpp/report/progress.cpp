#include "report/progress.hpp"

#include <unistd.h>

#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>

#include "system/messages.hpp"

namespace tmgsyn {

Progress::Progress(std::string task)
    : task_(std::move(task)), thread_([this](const std::stop_token& stop) { show(stop); }) {}

void Progress::update(std::string task) {
    const std::scoped_lock lock(mutex_);
    task_ = std::move(task);
}

void Progress::show(const std::stop_token& stop) {
    const bool terminal = isatty(STDERR_FILENO) == 1 && std::getenv("CI") == nullptr;
    const int period = terminal ? 1 : 20;  // s
    std::condition_variable_any wake;
    std::unique_lock lock(mutex_);
    int seconds = 0;
    while (!wake.wait_for(lock, stop, std::chrono::seconds(period),
                          [&] { return stop.stop_requested(); })) {
        seconds += period;
        // Line wrapping is off while it is drawn, so that a long line can be erased too.
        std::fprintf(stderr, terminal ? "\r\x1b[?7l%s, %d s\x1b[K\x1b[?7h\r" : "tmgsyn: %s, %d s\n",
                     printable(task_).c_str(), seconds);
    }
    if (terminal && seconds > 0) std::fputs("\x1b[K", stderr);
}

}  // namespace tmgsyn
