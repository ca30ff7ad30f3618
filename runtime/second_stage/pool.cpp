#include "runtime/second_stage/pool.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

namespace mlv {

void for_each_task(int count, int threads, const std::function<void(int)>& task) {
  if (count <= 1 || threads == 1) {
    for (int index = 0; index < count; ++index) task(index);
    return;
  }
  const auto run_all = [&] { tbb::parallel_for(0, count, task, tbb::simple_partitioner()); };
  if (threads <= 0 || threads >= tbb::this_task_arena::max_concurrency()) {
    run_all();
  } else {
    tbb::task_arena(threads).execute(run_all);
  }
}

std::vector<Lane> lanes_for(int scenarios) {
  // A power of two, which shares out evenly.
  const auto wanted = static_cast<unsigned>(std::clamp(std::sqrt(scenarios), 2.0, 256.0));
  const int count = std::min(scenarios, static_cast<int>(std::bit_floor(wanted)));
  std::vector<Lane> lanes;
  lanes.reserve(count);
  const auto start = [&](long lane) { return static_cast<int>(lane * scenarios / count); };
  for (int lane = 0; lane < count; ++lane) lanes.push_back({start(lane), start(lane + 1)});
  return lanes;
}

}  // namespace mlv
