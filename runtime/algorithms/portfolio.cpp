#include "runtime/algorithms/portfolio.hpp"

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <thread>

#include "runtime/engine/thresholds.hpp"

namespace mlv {
namespace {

/// Each method has a thread of its own, which is its place to wait. The first has the caller's.
class Portfolio {
 public:
  Portfolio(const Problem& problem, const Choice& choice, Run& run)
      : problem_(problem), whole_(run), rivals_(choice.rivals) {
    methods_.emplace_back(*this, *choice.algorithm, run.threads());
  }

  Conclusion solve(const Algorithm*& winner) {
    std::exception_ptr failure;
    try {
      const Conclusion conclusion = methods_.front().algorithm.solve(problem_, methods_.front().run);
      end(&methods_.front(), conclusion);
    } catch (...) {
      failure = std::current_exception();
      end(nullptr, std::nullopt);
    }
    for (std::thread& thread : threads_) thread.join();
    winner = &(winner_ != nullptr ? winner_ : &best())->algorithm;
    if (!conclusion_) std::rethrow_exception(failure);
    return *conclusion_;
  }

 private:
  struct Method final : Pacer {
    Method(Portfolio& all, const Algorithm& own, int threads)
        : portfolio(all),
          algorithm(own),
          run(all.whole_, all.whole_.stop().cancelled_by(&all.is_over_).paced_by(this), threads) {}

    void charge(double /*work*/) override {
      if (run.work() >= turn_ends.load(std::memory_order_relaxed)) portfolio.end_turn(*this);
    }

    Portfolio& portfolio;
    const Algorithm& algorithm;
    Run run;
    std::atomic<double> turn_ends = threshold::head_start;
    bool has_failed = false;
  };

  void end(const Method* method, std::optional<Conclusion> conclusion) {
    const std::scoped_lock lock(mutex_);
    if (!is_over_) std::tie(winner_, conclusion_) = std::pair(method, conclusion);
    is_over_ = true;
    changed_.notify_all();
  }

  /// The first choice, until it has a bound that another beats.
  [[nodiscard]] const Method& best() const {
    if (methods_.front().run.own_bound() == -infinity) return methods_.front();
    return *std::ranges::max_element(methods_, {}, [](const Method& method) { return method.run.own_bound(); });
  }

  /// Of the work of the method with the best bound. One that has no bound yet may still be the best.
  [[nodiscard]] double share_of(const Method& method) const {
    if (&method == &best()) return 1;
    const bool is_behind = &method != &methods_.front() && method.run.own_bound() > -infinity;
    return is_behind ? threshold::trailing_share : threshold::rival_share;
  }

  /// A rival joins once its share would pay for the least that it can take.
  void start_rivals() {
    double work = 0;
    for (const Method& method : methods_) work += method.run.work();
    for (; next_rival_ < rivals_.size() && rivals_[next_rival_].least_work <= threshold::rival_share * work;
         ++next_rival_) {
      const Rival& rival = rivals_[next_rival_];
      if (rival.least_bytes > whole_.spare_memory()) continue;
      Method& method = methods_.emplace_back(*this, *rival.algorithm, 1);
      method.turn_ends = 0;
      try {
        threads_.emplace_back([this, &method] { run_rival(method); });
      } catch (const std::system_error&) {
        method.has_failed = true;
      }
    }
  }

  void hand_on() {
    Method* next = &methods_.front();
    for (Method& method : methods_) {
      if (!method.has_failed && method.run.work() / share_of(method) < next->run.work() / share_of(*next))
        next = &method;
    }
    active_ = next;
    changed_.notify_all();
  }

  void await_turn(Method& method, std::unique_lock<std::mutex>& lock) {
    if (whole_.threads() == 1) changed_.wait(lock, [&] { return active_ == &method || is_over_; });
    method.turn_ends = method.run.work() + threshold::turn_work;
  }

  void end_turn(Method& method) {
    std::unique_lock lock(mutex_);
    if (is_over_) return;
    if (methods_.size() > 1 && whole_.within_gap(whole_.bound())) {
      lock.unlock();
      return end(nullptr, Conclusion::searched);
    }
    start_rivals();
    hand_on();
    await_turn(method, lock);
  }

  void run_rival(Method& method) {
    std::unique_lock lock(mutex_);
    await_turn(method, lock);
    lock.unlock();
    try {
      if (!is_over_ && !method.algorithm.refusal(problem_)) {
        whole_.count("rivals", 1);
        return end(&method, method.algorithm.solve(problem_, method.run));
      }
    } catch (...) {  // A limit reaches the first method too, and any other fault is the rival's own.
    }
    lock.lock();
    method.has_failed = true;
    hand_on();
  }

  const Problem& problem_;
  Run& whole_;
  std::span<const Rival> rivals_;
  std::size_t next_rival_ = 0;
  std::atomic<bool> is_over_ = false;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Method> methods_;
  std::vector<std::thread> threads_;
  const Method* active_ = nullptr;
  const Method* winner_ = nullptr;
  std::optional<Conclusion> conclusion_;
};

}  // namespace

Conclusion solve_in_turns(const Problem& problem, const Choice& choice, Run& run, const Algorithm*& winner) {
  winner = choice.algorithm;
  // Ranks serve one method at a time, and the debug check follows one search.
  if (choice.rivals.empty() || !run.is_on(Switch::portfolio) || run.pool().ranks != nullptr || run.known())
    return choice.algorithm->solve(problem, run);
  return Portfolio(problem, choice, run).solve(winner);
}

}  // namespace mlv
