#pragma once

#include "runtime/engine/lp_solver.hpp"

namespace mlv::mip {

struct BoundChange {
  int column = 0;
  Interval bounds;
};

/// Tightens a MILP's column bounds from the least and greatest activities of its rows, and takes changes back. It
/// removes no point that meets the rows and the cutoff. Unlike the algorithms' tree, it keeps bounds of its own, also
/// for continuous columns, so that it can probe without an LP. The program must outlive it.
class Propagator {
 public:
  explicit Propagator(const LinearProgram& program);

  [[nodiscard]] Interval bounds(int column) const { return {lower_[column], upper_[column]}; }
  [[nodiscard]] bool is_fixed(int column) const { return lower_[column] == upper_[column]; }
  [[nodiscard]] std::span<const int> integers() const { return integers_; }

  /// From the next `propagate` on, the objective is a row too, with this upper bound.
  void set_cutoff(double cutoff);
  /// Intersects a column's bounds with these. Returns false where nothing is left.
  [[nodiscard]] bool restrict(const BoundChange& change);
  /// Draws the consequences of all changes since the last call; the first call looks at every row. Returns false where
  /// no point is left.
  [[nodiscard]] bool propagate();

  /// The changes so far, each with the bounds that the column had before it.
  [[nodiscard]] std::span<const BoundChange> trail() const { return trail_; }
  /// Goes back to when the trail had this length.
  void undo(std::size_t length);

  /// Gives an LP the integer columns' bounds. Those of the others follow from its rows.
  void impose_on(LpSolver& lp) const;

 private:
  [[nodiscard]] const Constraint& row(int index) const;
  void enqueue(int index);
  void clear_queue();
  [[nodiscard]] bool propagate_side(std::span<const Term> terms, double sign, double side);
  [[nodiscard]] bool imply(int column, double bound, bool is_upper);

  const LinearProgram& program_;
  Constraint objective_;  ///< The row after the program's last.
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<int> integers_;
  std::vector<std::vector<int>> rows_of_;
  std::vector<int> queue_;
  std::vector<char> is_queued_;
  std::vector<BoundChange> trail_;
};

}  // namespace mlv::mip
