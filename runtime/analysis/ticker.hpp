#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace mlv {

/// Calls a function from a thread of its own, first after a second and then four times a second, while it lives.
class Ticker {
 public:
  explicit Ticker(std::function<void()> tick)
      : thread_([tick = std::move(tick)](const std::stop_token& token) {
          using namespace std::chrono_literals;
          std::mutex mutex;
          std::condition_variable_any alarm;
          std::unique_lock lock(mutex);
          for (auto wait = 1000ms; !alarm.wait_for(lock, token, wait, [&] { return token.stop_requested(); });
               wait = 250ms)
            tick();
        }) {}

 private:
  std::jthread thread_;
};

}  // namespace mlv
