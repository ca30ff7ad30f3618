#pragma once

#include "runtime/engine/lp_solver.hpp"
#include "runtime/engine/pseudocosts.hpp"

namespace mlv {

/// A branch on a column at a fractional value.
struct Split {
  int column = -1;
  double value = 0;
  /// The rise of the bound in each child, down and up: estimated, or infinite where the child is known to be empty.
  std::array<double, 2> rise{};

  [[nodiscard]] double distance(bool up) const;
  /// The column's bounds in one child, given those in the parent.
  [[nodiscard]] Interval child(Interval parent, bool up) const;
};

/// Reliability branching (Achterberg, Koch and Martin): pseudocosts, and trial solves while they rest on too little.
class Brancher {
 public:
  explicit Brancher(int columns) : pseudocosts_(columns) {}

  /// The best of some fractional columns at the LP's optimum, which it leaves as it was. A column gets trial solves
  /// until it has had `reliability` branches each way.
  [[nodiscard]] Split choose(LpSolver& lp, std::span<const int> fractional, double cutoff, int reliability);

  /// Learns from the child of a split, whose bound rose by so much.
  void record(const Split& split, bool up, double rise) {
    pseudocosts_.record(split.column, up, split.distance(up), rise);
  }

 private:
  void try_out(LpSolver& lp, Split& split, double cutoff);

  Pseudocosts pseudocosts_;
  LpSolver::Snapshot snapshot_;
  std::vector<std::pair<double, int>> ranked_;
};

/// Lists those of the columns whose value is further than `tolerance` from an integer.
void list_fractional(std::span<const double> point, std::span<const int> columns, double tolerance,
                     std::vector<int>& fractional);

/// The bounds within which an integer column must stay for the objective to rise by at most `room` over the LP's
/// optimum, by its reduced cost.
[[nodiscard]] Interval affordable_bounds(const LpSolver& lp, int column, double room);

}  // namespace mlv
