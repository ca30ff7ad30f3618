#include "runtime/cli/reading_watch.hpp"

#include <chrono>
#include <cstdlib>
#include <tuple>

#include <unistd.h>

#include "runtime/cli/terminal.hpp"
#include "runtime/output/diagnostic_text.hpp"
#include "runtime/output/documents.hpp"
#include "runtime/output/status.hpp"
#include "runtime/search/memory.hpp"

namespace mlv {
namespace {

constexpr std::chrono::milliseconds time_between_looks{5};
/// Reading may run so far over the time limit, so that a small model gets a result that describes it.
constexpr double reading_grace_seconds = 0.5;
/// For the same reason, it may take so much memory whatever the limit.
constexpr double reading_grace_bytes = 8 * megabyte;

[[noreturn]] void end_reading(const Arguments& arguments, Limit limit) {
  const bool is_time = limit == Limit::time;
  Result result{.status = Status::limit, .limit = limit};
  result.statistics.seconds = arguments.clock.elapsed();
  result.diagnostics.push_back({.severity = Severity::warning,
                                .code = is_time ? "time-limit" : "memory-limit",
                                .message = is_time ? "the time limit was reached while the model was being read"
                                                   : "the memory limit was reached while the model was being read",
                                .hint = is_time ? "raise --time-limit" : "raise --memory-limit",
                                .file = arguments.model.path});
  std::ignore =
      arguments.json
          ? write_all(STDOUT_FILENO, harmless_json(result_json({}, result)))
          : write_all(STDERR_FILENO, diagnostics_text(result.diagnostics, style_for(STDERR_FILENO, arguments.all)));
  std::_Exit(exit_code(Status::limit));
}

}  // namespace

ReadingWatch::ReadingWatch(const Arguments& arguments) : arguments_(arguments) {
  if (arguments.solve.time_limit == infinity && !arguments.solve.memory_limit) return;
  try {
    thread_ = std::thread([this] { watch(); });
  } catch (const std::system_error&) {  // With no thread to be had, the limits count from the solve on.
  }
}

ReadingWatch::~ReadingWatch() {
  if (!thread_.joinable()) return;
  {
    const std::scoped_lock lock(mutex_);
    has_ended_ = true;
  }
  ended_.notify_one();
  thread_.join();
}

void ReadingWatch::watch() {
  const SolveOptions& options = arguments_.solve;
  const double most_bytes =
      options.memory_limit ? std::max(*options.memory_limit * megabyte, resident_bytes() + reading_grace_bytes) : 0;
  std::unique_lock lock(mutex_);
  while (!ended_.wait_for(lock, time_between_looks, [&] { return has_ended_; })) {
    if (arguments_.clock.elapsed() >= options.time_limit + reading_grace_seconds) end_reading(arguments_, Limit::time);
    if (options.memory_limit && resident_bytes() >= most_bytes) end_reading(arguments_, Limit::memory);
  }
}

GeneralModel load_within_limits(const ModelRequest& request, const Arguments& arguments, Diagnostics& diagnostics) {
  const ReadingWatch watch(arguments);
  return load_or_report(request, diagnostics);
}

}  // namespace mlv
