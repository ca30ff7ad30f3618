#pragma once

#include <functional>
#include <string_view>

#include "runtime/engine/stop.hpp"
#include "runtime/search/pool.hpp"

namespace mlv {

/// How far a study is with one kind of task.
struct Tally {
  std::string_view tasks;  ///< Such as "replications".
  int done = 0;
  int count = 0;
};

/// Runs the many further solves that put one result in context, under the limits of the first.
class Study {
 public:
  /// A task gets what is left of the time, and its share of the threads. It ends its round by throwing, or by giving
  /// the verdict a status other than `ok`.
  using Task = std::function<void(int index, const SolveOptions& options, Result& verdict)>;

  /// The time limit runs from now. `on_tally` is called as SolveOptions::on_progress is.
  explicit Study(SolveOptions options, std::function<void(const Tally&)> on_tally = {});

  /// Runs a round of tasks side by side. Returns the verdict of the first in order to end it, whatever the number of
  /// threads; else `limit`, if that kept one from finishing; else `ok`. Does not throw.
  [[nodiscard]] Result run(std::string_view tasks, int count, const Task& task) const;

  [[nodiscard]] const Stop& stop() const { return stop_; }
  [[nodiscard]] Pool pool() const { return {options_.threads, ranks_}; }
  /// For another study within this one's limits, in this process.
  [[nodiscard]] SolveOptions options_left() const;
  [[nodiscard]] const std::function<void(const Tally&)>& on_tally() const { return on_tally_; }

 private:
  SolveOptions options_;
  Stop stop_;
  Ranks* ranks_;
  std::function<void(const Tally&)> on_tally_;
};

/// Gives a result the status and the diagnostics of a verdict.
void adopt(Result& result, const Result& verdict);

void warn(Result& result, std::string code, std::string message, std::string hint = {});

}  // namespace mlv
