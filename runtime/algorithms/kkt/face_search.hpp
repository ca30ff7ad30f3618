#pragma once

#include <deque>

#include "runtime/algorithms/kkt/nested_program.hpp"
#include "runtime/engine/lp_solver.hpp"

namespace mlv {

/// A heuristic. The inner LPs' duals at one point stay optimal wherever the same bounds are tight, so every point of
/// that face is feasible, and one LP finds the best.
class FaceSearch {
 public:
  FaceSearch(const NestedProgram& nested, const Stop& stop);

  /// Searches the face that belongs to some values, with the integer columns fixed at theirs.
  [[nodiscard]] LpStatus search(std::span<const double> values);
  [[nodiscard]] const LpSolver& best() const { return outer_; }

 private:
  [[nodiscard]] bool enter_face(const InnerLp& inner, LpSolver& lp, std::span<const double> values);

  const NestedProgram& nested_;
  LpSolver outer_;
  std::deque<LpSolver> inner_;
};

}  // namespace mlv
