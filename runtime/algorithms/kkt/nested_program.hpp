#pragma once

#include <optional>

#include "runtime/engine/linear_program.hpp"
#include "runtime/engine/stop.hpp"

namespace mlv {

/// Consecutive columns of a program that must be optimal for an LP of their own, given the values of all others.
struct InnerLp {
  int first_column = 0;
  std::vector<double> cost;  ///< To be minimised. The largest is 1 in size, unless all are 0.
  std::vector<int> rows;

  [[nodiscard]] int columns() const { return static_cast<int>(cost.size()); }
  [[nodiscard]] bool owns(int column) const { return column >= first_column && column < first_column + columns(); }
};

/// A program with inner LPs, whose ties go the way of the outer objective. Its first columns are the extensive form's.
struct NestedProgram {
  LinearProgram program;
  double offset = 0;
  std::vector<InnerLp> inner;
};

/// With an optimistic follower, each scenario is an inner LP. With a pessimistic one (after Zeng), the leader also
/// names a feasible reaction, and inner LPs do the leader the most harm among the decisions that suit the follower as
/// well as that: one for the cost, and one for each side of a coupling row. The leader does best to name an optimal
/// reaction, so nothing is lost. Nothing where the follower is unbounded.
[[nodiscard]] std::optional<NestedProgram> nested_program(const Problem& problem, const Stop& stop);

}  // namespace mlv
