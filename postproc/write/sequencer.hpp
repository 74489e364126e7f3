#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <thread>

namespace arcpost {

/// Lets threads do something one at a time, in the order of their numbers.
class Sequencer {
public:
    /// Returns false if all turns are called off.
    bool await(std::uint64_t number) {
        const auto ready = [&] { return now_ == number || called_off_; };
        // Polls for about as long as a batch takes. Waking a thread that has gone to sleep takes nearly as
        // long.
        const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(2);
        while (!ready() && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();
        if (!ready()) {
            std::unique_lock lock(mutex_);
            changed_.wait(lock, ready);
        }
        return !called_off_;
    }

    void pass() {
        const std::scoped_lock lock(mutex_);
        ++now_;
        changed_.notify_all();
    }

    void call_off() {
        const std::scoped_lock lock(mutex_);
        called_off_ = true;
        changed_.notify_all();
    }

private:
    std::mutex mutex_;
    std::condition_variable changed_;
    std::atomic<std::uint64_t> now_ = 0;
    std::atomic<bool> called_off_ = false;
};

}  // namespace arcpost
