#pragma once

#include "runtime/engine/linear_program.hpp"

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
};

[[nodiscard]] SecondStage second_stage_of(const Problem& problem, const Scenario& scenario);

/// The first stage's columns, without costs, and its own rows.
[[nodiscard]] LinearProgram first_stage_of(const Problem& problem);

}  // namespace mlv
