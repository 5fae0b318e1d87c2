#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

namespace tmgsyn {

// Shows on standard error what a long task is doing: one line that is redrawn on a terminal,
// and a plain line now and then anywhere else. A short task shows nothing.
class Progress {
public:
    explicit Progress(std::string task);
    ~Progress();
    void update(std::string task);

private:
    void show();

    std::mutex mutex_;
    std::string task_;
    std::condition_variable wake_;
    bool done_ = false;
    std::thread thread_;
};

}  // namespace tmgsyn
