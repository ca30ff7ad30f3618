#include "runtime/analysis/study.hpp"

#include <mutex>
#include <utility>

#include "runtime/analysis/outcome.hpp"
#include "runtime/analysis/ticker.hpp"
#include "runtime/second_stage/lanes.hpp"

namespace mlv {

Study::Study(SolveOptions options, std::function<void(const Tally&)> on_tally)
    : options_(std::move(options)),
      stop_(start_clock(options_)),
      ranks_(std::exchange(options_.ranks, nullptr)),
      on_tally_(std::move(on_tally)) {
  options_.on_progress = nullptr;
}

SolveOptions Study::options_left() const {
  SolveOptions options = options_;
  options.time_limit -= stop_.elapsed();
  return options;
}

Result Study::run(std::string_view tasks, int count, const Task& task) const {
  std::atomic<int> done = 0;
  std::optional<Ticker> ticker;
  if (on_tally_) ticker.emplace([&] { on_tally_({tasks, done, count}); });
  std::mutex mutex;
  Result round{.status = Status::ok};
  std::atomic<int> first_to_end = count;
  std::atomic<bool> is_stopped = false;
  const int threads = threads_for(options_.threads);
  for_each_task(count, threads, [&](int index) {
    if (index > first_to_end || is_stopped) return;
    Result verdict{.status = Status::ok};
    catching(verdict, [&] {
      stop_.check();
      SolveOptions options = options_left();
      options.threads = std::max(1, threads / count);
      task(index, options, verdict);
    });
    if (verdict.status == Status::ok) {
      ++done;
      return;
    }
    const std::lock_guard lock(mutex);
    if (verdict.status == Status::limit) {
      is_stopped = true;
      if (first_to_end == count) round = std::move(verdict);
    } else if (index < first_to_end) {
      first_to_end = index;
      round = std::move(verdict);
    }
  });
  return round;
}

void adopt(Result& result, const Result& verdict) {
  result.status = verdict.status;
  result.limit = verdict.limit;
  result.diagnostics.insert(result.diagnostics.end(), verdict.diagnostics.begin(), verdict.diagnostics.end());
}

void warn(Result& result, std::string code, std::string message, std::string hint) {
  result.diagnostics.push_back(
      {.severity = Severity::warning, .code = std::move(code), .message = std::move(message), .hint = std::move(hint)});
}

}  // namespace mlv
