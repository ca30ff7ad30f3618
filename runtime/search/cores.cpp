#include "runtime/search/cores.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <thread>

#include <sched.h>

#include "mlv/problem.hpp"
#include "runtime/search/control_groups.hpp"

namespace mlv {
namespace {

/// A file that is missing, or says "max" or -1, sets no quota.
double quota_of(const ControlGroup& group) {
  double quota = 0;
  double period = 0;
  if (group.is_unified) {
    std::ifstream(group.folder / "cpu.max") >> quota >> period;
  } else {
    std::ifstream(group.folder / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group.folder / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : infinity;
}

int cores_in_affinity_mask() {
  std::array<cpu_set_t, 8> mask{};  // One set holds 1,024 processors, and Linux takes up to 8,192.
  if (sched_getaffinity(0, sizeof mask, mask.data()) != 0) return static_cast<int>(std::thread::hardware_concurrency());
  return CPU_COUNT_S(sizeof mask, mask.data());
}

}  // namespace

double control_group_cores(const std::string& root) {
  double least = infinity;
  for (const ControlGroup& group : control_groups("cpu", root)) least = std::min(least, quota_of(group));
  return least;
}

int available_cores() {
  static const double quota = std::ceil(control_group_cores());
  return std::max(1, static_cast<int>(std::min<double>(cores_in_affinity_mask(), quota)));
}

}  // namespace mlv
