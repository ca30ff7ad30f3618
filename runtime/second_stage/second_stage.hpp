#pragma once

#include "runtime/engine/linear_program.hpp"
#include "runtime/engine/stop.hpp"

namespace mlv {

/// One scenario's second stage, with both objectives turned into ones to minimise.
struct SecondStage {
  /// The follower's problem where the first stage is 0. Its columns count from the first of the second stage.
  LinearProgram program;
  std::vector<std::vector<Term>> linking;  ///< For each of its rows, the terms of the first stage.
  std::vector<double> leader_cost;         ///< Over the columns of both stages.
  double leader_constant = 0;
  std::vector<Constraint> coupling;  ///< Over the columns of both stages.

  [[nodiscard]] int first_stage_size() const { return static_cast<int>(leader_cost.size()) - program.columns(); }
  /// The bounds that a first decision leaves to the second-stage terms of a row: the right-hand side.
  [[nodiscard]] Interval row_bounds(int row, std::span<const double> first_stage) const;
  [[nodiscard]] std::vector<Interval> right_hand_side(std::span<const double> first_stage) const;
  /// The leader's costs of the second stage's columns.
  [[nodiscard]] std::span<const double> own_leader_cost() const {
    return std::span(leader_cost).subspan(first_stage_size());
  }
};

/// The leader's choice among the follower's decisions, as a second stage: it has the leader's costs, the follower's
/// rows, then the coupling rows, and last the follower's objective as a free row.
[[nodiscard]] SecondStage choice_stage(SecondStage stage);

/// Whether two programs have one value function.
[[nodiscard]] bool differ_in_right_hand_sides_alone(const LinearProgram& a, const LinearProgram& b);

/// Whether a program is unbounded wherever it is feasible. The right-hand side does not move its recession cone.
[[nodiscard]] bool has_improving_ray(const LinearProgram& program, const Stop& stop);

[[nodiscard]] SecondStage second_stage_of(const Problem& problem, const Scenario& scenario);

/// The first stage's columns, without costs, and its own rows.
[[nodiscard]] LinearProgram first_stage_of(const Problem& problem);

}  // namespace mlv
