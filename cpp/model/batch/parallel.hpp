#pragma once

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

namespace tmgsyn::batch {

// Calls task(index, worker) for each index below `count`, on up to `threads` workers of which
// the caller is number 0. An exception from a task reaches the caller.
template <class Task>
void parallel_for(std::size_t count, std::size_t threads, const Task& task) {
    std::atomic<std::size_t> next = 0;
    const auto work = [&](std::size_t worker) {
        for (std::size_t index = next++; index < count; index = next++) task(index, worker);
    };
    std::vector<std::future<void>> others;
    for (std::size_t worker = 1; worker < std::min(threads, count); ++worker) {
        others.push_back(std::async(std::launch::async, work, worker));
    }
    work(0);
    for (std::future<void>& other : others) other.get();
}

}  // namespace tmgsyn::batch
