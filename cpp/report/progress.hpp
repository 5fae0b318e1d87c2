#pragma once

#include <mutex>
#include <string>
#include <thread>

namespace tmgsyn {

// Shows on standard error what a long task is doing: one line that is redrawn on a terminal,
// and a plain line now and then anywhere else. A short task shows nothing.
class Progress {
public:
    explicit Progress(std::string task);
    void update(std::string task);

private:
    void show(const std::stop_token& stop);

    std::mutex mutex_;
    std::string task_;
    std::jthread thread_;
};

}  // namespace tmgsyn
