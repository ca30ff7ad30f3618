#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>

namespace mlv {

/// Calls a function from a thread of its own, first after a second and then four times a second, while it lives.
class Ticker {
 public:
  explicit Ticker(std::function<void()> tick) {
    try {
      thread_ = std::jthread([tick = std::move(tick)](const std::stop_token& token) {
        using namespace std::chrono_literals;
        std::mutex mutex;
        std::condition_variable_any alarm;
        std::unique_lock lock(mutex);
        for (auto wait = 1000ms; !alarm.wait_for(lock, token, wait, [&] { return token.stop_requested(); });
             wait = 250ms)
          tick();
      });
    } catch (const std::system_error&) {  // The system has no more threads, and the work can do without.
    }
  }

 private:
  std::jthread thread_;
};

}  // namespace mlv
