#pragma once

#include "runtime/engine/lp_solver.hpp"

namespace mlv {

/// A linear form of the first stage that stands in some second-stage row: all that the row sees of a first decision.
struct Tender {
  std::vector<Term> terms;  ///< Scaled so that multiples of one form are equal.
  Interval range;           ///< Over the first stage's LP relaxation.
  bool integer = false;
};

/// A part of one scenario's second stage that shares no row with the rest of it.
struct BlockProgram {
  int scenario = 0;
  int position = 0;  ///< Among the blocks of its scenario.
  /// Where its own columns stand in the second stage. Empty for the block that carries a random first-stage cost.
  std::vector<int> columns;
  std::vector<int> tenders;
  /// Its own columns, then a copy of each of its tenders. A row has at most one copy, as its last term.
  LinearProgram program;
  /// What the first stage allows the copies together, as a row over the program's columns. Without it, each could be
  /// at its most helpful at once, though they draw on one budget.
  Constraint budget;

  [[nodiscard]] int size() const { return program.columns() - static_cast<int>(tenders.size()); }
  /// Narrows an interval for each copy to what a row allows it, given values for the block's own columns.
  void narrow(const Constraint& row, std::span<const double> decision, std::span<Interval> copies) const;
};

/// A problem as  min  cost.x + risk over scenarios of (constant + the sum of its blocks' optima at the tenders of x).
struct Decomposition {
  LinearProgram first_stage;  ///< With the core's cost, or under an expectation, the mean cost.
  std::vector<Tender> tenders;
  std::vector<BlockProgram> blocks;  ///< In the order of the scenarios.
  std::vector<double> constants;     ///< For each scenario.
};

/// Empty where the first stage's LP relaxation has no point.
[[nodiscard]] std::optional<Decomposition> decompose(const Problem& problem, const Stop& stop);

/// The least value of `sign` times a form over an LP, whose costs it replaces: infinite, of either sign, where there is
/// none.
[[nodiscard]] double least_of(std::span<const Term> form, double sign, LpSolver& lp);

}  // namespace mlv
