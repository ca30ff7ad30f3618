#pragma once

#include "runtime/engine/lp_solver.hpp"
#include "runtime/search/relaxation.hpp"

namespace mlv {

/// Bound propagation over a relaxation's rows: what one row leaves for a column once the others take their best.
/// It follows the bounds of an LP, and keeps each row's range of activity up to date by the differences.
class Propagator {
 public:
  explicit Propagator(const Relaxation& relaxation);

  /// Tightens the LP's integer columns. Returns false where some row cannot hold.
  [[nodiscard]] bool propagate(LpSolver& lp);
  /// Takes in the LP's bounds, and leaves the deductions for the next `propagate`.
  void follow(const LpSolver& lp);
  /// Takes in bounds that have been propagated before.
  void adopt(const LpSolver& lp);

  /// The values that a variable can take within the bounds last followed.
  [[nodiscard]] Interval range(int variable) const;

 private:
  /// A sum of bounds, with the infinite ones counted apart.
  struct Sum {
    double finite = 0;
    int open = 0;
    void add(double product, int times);
  };
  struct Activity {
    Sum least;
    Sum greatest;
    double widest = 0;  ///< The most that one integer column could move the row at the root.
    bool queued = false;
  };

  void recompute(int row);
  void move_column(int column, Interval bounds);
  void enqueue(int row);
  [[nodiscard]] bool may_deduce(int row) const;
  [[nodiscard]] bool deduce(int row, LpSolver& lp);

  const Relaxation& relaxation_;
  std::vector<std::vector<Term>> columns_;  ///< Each term's `column` names a row.
  std::vector<Interval> bounds_;
  std::vector<Activity> rows_;
  std::vector<int> queue_;
  long moves_ = 0;
};

}  // namespace mlv
