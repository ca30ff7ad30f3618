#pragma once

#include <atomic>
#include <chrono>
#include <exception>
#include <memory>
#include <optional>

#include "compiler/problem/checkpoint.hpp"
#include "mlv/result.hpp"
#include "runtime/engine/memory_watch.hpp"
#include "runtime/engine/switches.hpp"

namespace mlv {

/// Unwinds a solve that has reached a limit. What it had found stays in its Run.
class Stopped : public std::exception {
 public:
  explicit Stopped(Limit limit) : limit_(limit) {}
  [[nodiscard]] Limit limit() const { return limit_; }
  [[nodiscard]] const char* what() const noexcept override { return "a limit was reached"; }

 private:
  Limit limit_;
};

/// Counts the work of one method among several that take turns.
class Pacer {
 public:
  virtual ~Pacer() = default;
  /// May keep the caller waiting while the other methods have their turns.
  virtual void charge(double work) = 0;
};

/// A deadline and an interrupt flag, which every long loop polls. The default never stops.
/// As the one thing that a solve hands to each of its solvers, it also tells them which engine, cuts and heuristics
/// to use.
class Stop {
 public:
  Stop() = default;
  Stop(double seconds, const std::atomic<bool>* interrupt, Engine engine = Engine::automatic, Switches switches = {})
      : seconds_(seconds), interrupt_(interrupt), engine_(engine), switches_(switches) {}

  [[nodiscard]] double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  [[nodiscard]] double seconds_left() const { return seconds_ - elapsed(); }
  [[nodiscard]] const std::atomic<bool>* interrupt() const { return interrupt_; }
  [[nodiscard]] Engine engine() const { return engine_; }
  [[nodiscard]] Switches switches() const { return switches_; }
  [[nodiscard]] bool is_on(Switch which) const { return switches_.is_on(which); }

  /// A stop that comes once so many seconds have elapsed, unless this one comes before.
  [[nodiscard]] Stop until(double seconds) const {
    Stop earlier = *this;
    earlier.seconds_ = seconds < seconds_ ? seconds : seconds_;
    return earlier;
  }

  /// A stop that comes so much later than this one, for the work that must follow a limit.
  [[nodiscard]] Stop with_grace(double seconds) const {
    Stop later = *this;
    later.seconds_ += seconds;
    later.grace_ = seconds;
    later.interrupted_at_ = std::make_shared<std::atomic<double>>(infinity);
    return later;
  }

  /// The same clock and settings, with these limits in place of its own.
  [[nodiscard]] Stop answering_to(const std::atomic<bool>* interrupt, double seconds = infinity) const {
    Stop other = *this;
    other.interrupt_ = interrupt;
    other.seconds_ = seconds;
    return other;
  }

  /// A stop that also comes, as an interrupt, once this flag is set.
  [[nodiscard]] Stop cancelled_by(const std::atomic<bool>* flag) const {
    Stop other = *this;
    other.cancelled_ = flag;
    return other;
  }

  [[nodiscard]] Stop paced_by(Pacer* pacer) const {
    Stop paced = *this;
    paced.pacer_ = pacer;
    return paced;
  }

  /// Reports work that was done, in about nanoseconds. It comes from counts and never from a clock, so that a solve on
  /// one thread is repeatable.
  void charge(double work) const {
    if (pacer_ != nullptr) pacer_->charge(work);
  }

  [[nodiscard]] std::optional<Limit> reached() const {
    if (interrupt_ != nullptr && interrupt_->load(std::memory_order_relaxed) && grace_is_over())
      return Limit::interrupt;
    if (cancelled_ != nullptr && cancelled_->load(std::memory_order_relaxed)) return Limit::interrupt;
    if (seconds_ < infinity && elapsed() >= seconds_) return Limit::time;
    if (memory_ && memory_->is_exceeded(elapsed(), grace_ > 0)) return Limit::memory;
    return std::nullopt;
  }

  /// A stop that also comes where the process outgrows its memory.
  [[nodiscard]] Stop watching(std::shared_ptr<MemoryWatch> memory) const {
    Stop watchful = *this;
    watchful.memory_ = std::move(memory);
    return watchful;
  }

  /// For the layers that know no Stop.
  [[nodiscard]] Checkpoint checkpoint() const {
    return Checkpoint([stop = *this] { stop.check(); });
  }

  void check() const {
    if (const auto limit = reached()) throw Stopped(*limit);
  }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] bool grace_is_over() const {
    if (!interrupted_at_) return true;
    double unseen = infinity;
    interrupted_at_->compare_exchange_strong(unseen, elapsed());
    return elapsed() >= *interrupted_at_ + grace_;
  }

  Clock::time_point start_ = Clock::now();
  double seconds_ = infinity;
  const std::atomic<bool>* interrupt_ = nullptr;
  Engine engine_ = Engine::automatic;
  Switches switches_;
  const std::atomic<bool>* cancelled_ = nullptr;
  Pacer* pacer_ = nullptr;
  double grace_ = 0;
  std::shared_ptr<MemoryWatch> memory_;
  std::shared_ptr<std::atomic<double>> interrupted_at_;  ///< When the flag was first seen; only where there is grace.
};

/// A clock that starts now, with these limits, engine and switches. Throws DiagnosticError for an unknown switch.
[[nodiscard]] inline Stop start_clock(const SolveOptions& options) {
  return {options.time_limit, options.interrupt, options.engine, Switches::without(options.disabled)};
}

}  // namespace mlv
