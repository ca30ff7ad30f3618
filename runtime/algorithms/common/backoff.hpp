#pragma once

#include <algorithm>

namespace mlv {

/// Rations a step that costs time and only sometimes pays: the more often it fails, the more chances it lets pass.
class Backoff {
 public:
  /// One success makes up for so many failures.
  explicit Backoff(double worth) : worth_(worth) {}

  [[nodiscard]] bool is_due() { return --wait_ < 0; }

  void record(bool success) {
    debt_ = std::clamp(success ? std::min(debt_ / 2, debt_ - worth_) : debt_ + 1, -4 * worth_, 1000.0);
    wait_ = static_cast<int>(debt_ / 2);
  }

 private:
  double worth_;
  double debt_ = -4;
  int wait_ = 0;
};

}  // namespace mlv
