#pragma once

#include <functional>
#include <vector>

#include "runtime/search/pool.hpp"

namespace mlv {

/// Runs `task(0)` to `task(count - 1)` on up to `threads` threads (0: all cores), and returns when all are done. An
/// exception from a task cancels those that have not started, and is thrown again here. Calls may nest.
///
/// A task is not told which thread runs it. State belongs to an index, such as a scenario or a lane of them, so that
/// results do not depend on the number of threads.
void for_each_task(int count, int threads, const std::function<void(int)>& task);

/// Consecutive scenarios that share one solver, each starting from what the last left behind.
struct Lane {
  int begin = 0;
  int end = 0;

  [[nodiscard]] int size() const { return end - begin; }
};

/// Splits scenarios into lanes, in a way that depends on their number alone: enough to keep many cores busy, and few
/// enough that starting a solver for each costs little. Only a pool with more processes than that gets more.
[[nodiscard]] std::vector<Lane> lanes_for(int scenarios, const Pool& pool = {});

}  // namespace mlv
