#pragma once

#include <functional>

#include "runtime/engine/lp_solver.hpp"

namespace mlv {

enum class MilpStatus {
  optimal,     ///< Within the gap asked for.
  infeasible,  ///< No point, or none at or below the cutoff.
  unbounded,   ///< Feasible, with no least value.
  unfinished,  ///< Stopped at the node limit, or at a point that is good enough.
};

struct MilpLimits {
  double cutoff = infinity;        ///< Points above this are of no interest.
  double good_enough = -infinity;  ///< Stop at the first point at or below this.
  long nodes = LONG_MAX;
  double gap = 0;     ///< Relative to max(1, |objective + offset|).
  double offset = 0;  ///< The objective's constant.
  std::function<void(double objective, std::span<const double> point)> on_point;
  std::function<void(double bound, long nodes)> on_progress;
};

struct MilpResult {
  MilpStatus status = MilpStatus::infeasible;
  double objective = infinity;  ///< Of `point`; infinite where none was found.
  double bound = -infinity;     ///< No point lies below this.
  std::vector<double> point;    ///< Integer columns are exact integers.
  long nodes = 0;

  [[nodiscard]] bool found() const { return objective < infinity; }
};

}  // namespace mlv
