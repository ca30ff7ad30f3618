#pragma once

#include "runtime/engine/lp_solver.hpp"
#include "runtime/search/run.hpp"
#include "runtime/second_stage/subproblem.hpp"

namespace mlv {

/// A whole two-stage problem, below the first of its first-stage columns, which are the state.
///
/// Each solve has what is left of the outer run's time, nodes and memory, and its threads, and counts its nodes there.
/// It stays in this process, since work on ranks cannot be nested. It starts from the last state's best decision.
class TwoStageSubproblem final : public Subproblem {
 public:
  TwoStageSubproblem(Problem problem, int state_size, Run& outer);

  /// From the LP relaxation of the extensive form, so it is tight only where that is exact. Nothing where that LP has
  /// no optimum, or a row has a condition.
  [[nodiscard]] std::optional<BendersCut> cut(std::span<const double> state) override;

 private:
  /// Throws DiagnosticError where the problem is refused.
  [[nodiscard]] Response respond(std::span<const double> state, const EvaluationLimits& limits) override;

  Problem problem_;  ///< With the last state in its bounds.
  int state_size_;
  Run& outer_;
  std::optional<std::vector<std::optional<double>>> start_;
  std::optional<LpSolver> relaxation_;
  double offset_ = 0;
};

}  // namespace mlv
