#include "report/progress.hpp"

#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>

#include "system/messages.hpp"

namespace tmgsyn {

Progress::Progress(std::string task) : task_(std::move(task)), thread_([this] { show(); }) {}

Progress::~Progress() {
    {
        const std::scoped_lock lock(mutex_);
        done_ = true;
    }
    wake_.notify_one();
    thread_.join();
}

void Progress::update(std::string task) {
    const std::scoped_lock lock(mutex_);
    task_ = std::move(task);
}

void Progress::show() {
    const bool terminal = isatty(STDERR_FILENO) == 1 && std::getenv("CI") == nullptr;
    const int period = terminal ? 1 : 20;  // s
    std::unique_lock lock(mutex_);
    int seconds = 0;
    while (!wake_.wait_for(lock, std::chrono::seconds(period), [&] { return done_; })) {
        seconds += period;
        // Line wrapping is off while it is drawn, so that a long line can be erased too.
        std::fprintf(stderr, terminal ? "\r\x1b[?7l%s, %d s\x1b[K\x1b[?7h\r" : "tmgsyn: %s, %d s\n",
                     printable(task_).c_str(), seconds);
    }
    if (terminal && seconds > 0) std::fputs("\x1b[K", stderr);
}

}  // namespace tmgsyn
