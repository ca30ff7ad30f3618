#pragma once

#include <algorithm>
#include <atomic>
#include <functional>

namespace mlv {

/// Holds the memory that a process has had against a limit. Any thread may ask, as often as it likes.
class MemoryWatch {
 public:
  /// The limit is in bytes, as the gauge's reading is.
  MemoryWatch(double limit, std::function<double()> gauge) : limit_(limit), gauge_(std::move(gauge)) {}

  /// Once true, it stays so. The work that must follow a limit has a little more room.
  [[nodiscard]] bool is_exceeded(double seconds, bool has_grace) {
    double due = due_.load(std::memory_order_relaxed);
    if (seconds >= due && due_.compare_exchange_strong(due, seconds + seconds_between_readings))
      peak_ = std::max(peak_.load(), gauge_());
    return peak_.load(std::memory_order_relaxed) >= (has_grace ? grace_factor : 1) * limit_;
  }

 private:
  static constexpr double seconds_between_readings = 0.002;
  static constexpr double grace_factor = 1.2;

  double limit_;
  std::function<double()> gauge_;
  std::atomic<double> due_ = seconds_between_readings;
  std::atomic<double> peak_ = 0;
};

}  // namespace mlv
