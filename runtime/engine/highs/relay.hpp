#pragma once

#include <condition_variable>
#include <mutex>

#include "runtime/engine/highs/highs.hpp"

namespace mlv {

/// Carries reports from a thread that runs HiGHS to the thread that observes it. One waits while the other works, so
/// the run is as repeatable as on one thread.
class Relay {
 public:
  /// For the running thread. Waits for the observer's answer, which is false once it has left.
  [[nodiscard]] bool report(const Highs::Progress& progress);
  /// For the running thread, at its end.
  void finish(std::exception_ptr failure);

  /// Answers reports until the run has ended. Throws what the run, the observer or the stop throws.
  void observe(const Highs::Observer& observer, const Stop& stop);

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  const Highs::Progress* pending_ = nullptr;
  bool goes_on_ = true;
  bool is_observed_ = true;
  bool is_finished_ = false;
  std::exception_ptr failure_;
};

}  // namespace mlv
