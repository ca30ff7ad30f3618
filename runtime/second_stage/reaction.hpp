#pragma once

#include "runtime/second_stage/scenario_view.hpp"
#include "runtime/second_stage/second_stage_parts.hpp"
#include "runtime/second_stage/subproblem.hpp"
#include "runtime/second_stage/value_function.hpp"

namespace mlv {

/// The reaction function, rho: the optimal second decision that the leader must reckon with. Its solvers and its cache
/// of values carry over from one scenario and first decision to the next.
class ReactionFunction {
 public:
  ReactionFunction(const Problem& problem, const SecondStage& core, const Stop& stop, std::size_t cache_capacity);

  void set_first_stage(std::span<const double> first_stage) { view_.set_first_stage(first_stage); }
  [[nodiscard]] Reaction react(int scenario);

 private:
  [[nodiscard]] LinearProgram choice_program() const;
  void edit_matrices();
  void keep_optimal(const ValueFunction::Value& best);
  [[nodiscard]] Reaction choose_among_optima(const ValueFunction::Value& best);
  [[nodiscard]] bool holds_for_all_optima(int variable);

  const Problem& problem_;
  const SecondStage& core_;
  ScenarioView view_;
  ValueFunction follower_;
  SecondStageParts parts_;
  /// Over the follower's rows, the coupling rows, and a row for the follower's objective in each part.
  MilpSolver chooser_;
  bool had_own_follower_cost_ = false;
};

}  // namespace mlv
