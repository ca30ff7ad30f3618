#pragma once

#include "runtime/engine/lp_solver.hpp"

namespace mlv {

/// The step between the values that a MILP's objective takes once its continuous columns are at their best; 0 for none.
///
/// A continuous column that shares no row with another, such as a penalised overflow, ends at one of its bounds or
/// where one of its rows is tight. So its cost lies on a lattice too, which depends on the bounds in force.
class ObjectiveStep {
 public:
  ObjectiveStep(const LpSolver& lp, std::span<const char> integer);
  [[nodiscard]] double at_bounds_of(const LpSolver& lp) const;

 private:
  double step_ = 0;            ///< From the coefficients alone.
  std::vector<Term> bounded_;  ///< Variables whose bounds, times a factor, are among the values.
};

}  // namespace mlv
