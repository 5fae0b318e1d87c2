#pragma once

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <future>
#include <mutex>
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

// Like parallel_for, for tasks that leave a result in one of `slots` places:
// task(index, worker, slot). merge(index, slot) then sees the results in the order of their
// indices, one at a time, so a sum does not depend on the threads.
template <class Task, class Merge>
void parallel_in_order(std::size_t count, std::size_t threads, std::size_t slots, const Task& task,
                       const Merge& merge) {
    std::mutex mutex;
    std::condition_variable freed;
    std::vector<bool> ready(slots);
    std::size_t merged = 0;
    bool failed = false;
    parallel_for(count, threads, [&](std::size_t index, std::size_t worker) {
        std::unique_lock lock(mutex);
        freed.wait(lock, [&] { return failed || index < merged + slots; });
        if (failed) return;
        lock.unlock();
        try {
            task(index, worker, index % slots);
        } catch (...) {
            lock.lock();
            failed = true;
            freed.notify_all();
            throw;
        }
        lock.lock();
        for (ready[index % slots] = true; ready[merged % slots]; ++merged) {
            merge(merged, merged % slots);
            ready[merged % slots] = false;
        }
        freed.notify_all();
    });
}

}  // namespace tmgsyn::batch
