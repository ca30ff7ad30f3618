#pragma once

#include <optional>

#include "runtime/engine/linear_program.hpp"

namespace mlv {

/// A point that the tree must keep until it has found one as good; see audit.hpp.
struct KnownColumns {
  std::vector<double> values;  ///< Of the first columns. Any others are free to take their best values.
  double objective = 0;        ///< In the run's terms.
};

/// The root of a tree. Its variables are numbered as in LpSolver: the columns, then the rows' activities.
struct Relaxation {
  /// Rounds the bounds of rows that only take values on a lattice.
  Relaxation(LinearProgram linear_program, double constant);

  [[nodiscard]] int columns() const { return program.columns(); }
  [[nodiscard]] int variables() const { return static_cast<int>(step.size()); }
  [[nodiscard]] Interval bounds(int variable) const;

  LinearProgram program;
  double offset = 0;         ///< What the run's objective has over the program's.
  std::vector<double> step;  ///< For each variable, between its values at integer points; 0 for a continuous one.
  /// Between the objective's values at feasible points. An algorithm that knows more than the costs show may set it.
  double objective_step = 0;
  std::vector<int> integers;  ///< The integer columns.
  std::optional<KnownColumns> known;
};

}  // namespace mlv
