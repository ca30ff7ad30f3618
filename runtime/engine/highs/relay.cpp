#include "runtime/engine/highs/relay.hpp"

namespace mlv {

bool Relay::report(const Highs::Progress& progress) {
  std::unique_lock lock(mutex_);
  pending_ = &progress;
  changed_.notify_all();
  changed_.wait(lock, [&] { return pending_ == nullptr || !is_observed_; });
  return goes_on_ && is_observed_;
}

void Relay::finish(std::exception_ptr failure) {
  const std::lock_guard lock(mutex_);
  failure_ = std::move(failure);
  is_finished_ = true;
  changed_.notify_all();
}

void Relay::observe(const Highs::Observer& observer, const Stop& stop) {
  constexpr std::chrono::milliseconds between_looks{20};
  std::unique_lock lock(mutex_);
  try {
    while (!is_finished_) {
      stop.check();
      changed_.wait_for(lock, between_looks, [&] { return pending_ != nullptr || is_finished_; });
      if (pending_ == nullptr) continue;
      goes_on_ = observer(*pending_);
      pending_ = nullptr;
      changed_.notify_all();
    }
  } catch (...) {
    is_observed_ = false;
    changed_.notify_all();
    throw;
  }
  if (failure_) std::rethrow_exception(failure_);
}

}  // namespace mlv
