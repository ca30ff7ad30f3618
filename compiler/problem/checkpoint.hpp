#pragma once

#include <functional>

namespace mlv {

/// What a long computation calls now and then, so that its caller can end it by throwing. The default never does.
class Checkpoint {
 public:
  Checkpoint() = default;
  explicit Checkpoint(std::function<void()> check) : check_(std::move(check)) {}

  void operator()() const {
    if (check_) check_();
  }

  /// For a loop whose steps are short.
  void at_step(long step) const {
    if (step % steps_between_checks == steps_between_checks - 1) (*this)();
  }

 private:
  static constexpr long steps_between_checks = 1024;

  std::function<void()> check_;
};

}  // namespace mlv
