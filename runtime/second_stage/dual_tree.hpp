#pragma once

#include <array>
#include <deque>

#include "runtime/engine/lp_solver.hpp"
#include "runtime/second_stage/affine.hpp"
#include "runtime/second_stage/second_stage.hpp"

namespace mlv {

/// An affine function of the right-hand side, from one LP's duals. Within that LP's column bounds it lies below the
/// objective or, where it comes from a ray, is at most 0 wherever a decision is feasible.
struct DualPiece {
  double constant = 0;
  /// Each `column` names a row. A positive dual weighs the row's lower bound, and a negative one its upper.
  std::vector<Term> duals;
  bool is_ray = false;

  [[nodiscard]] double at(std::span<const Interval> rows) const;
  /// As a function of the first stage.
  [[nodiscard]] Affine in(const SecondStage& stage) const;
};

/// A dual function of a MILP, as one branch-and-bound tree that is refined from one right-hand side to the next
/// (Güzelsoy and Ralphs; Hassanzadeh and Ralphs):
///
///   phi(beta) >= min over the leaves of the max of the pieces along the leaf's path.
///
/// A leaf counts as infinite where a ray on its path is positive. The function stays equal to phi at every right-hand
/// side that it was refined for.
class DualTree {
 public:
  struct Branch {
    int parent = -1;
    int column = -1;  ///< What the step from the parent restricts, and to what.
    Interval bounds;
    int first_child = -1;  ///< The second follows it. A parent's number is below its children's.
    std::deque<DualPiece> pieces;
  };

  /// What the pieces on the path to a branch prove at one right-hand side.
  struct Cover {
    int branch = 0;
    double value = -infinity;          ///< Infinite exactly where there is a ray.
    const DualPiece* bound = nullptr;  ///< The highest, if there is any.
    const DualPiece* ray = nullptr;
  };

  struct Refinement {
    double value = infinity;
    std::vector<double> decision;
    std::vector<Cover> covers;  ///< They hold every decision between them, and none is below `value`.
  };

  /// The program must have no improving ray. Its own bounds on rows play no part.
  DualTree(const LinearProgram& program, const Stop& stop);

  /// From the pieces at hand.
  [[nodiscard]] Cover cover(std::span<const Interval> rows, int branch) const;
  /// After solving the branch's own LP.
  [[nodiscard]] Cover relax(std::span<const Interval> rows, int branch);
  /// A piece at the root that is no ray, for right-hand sides that are finite where this one is.
  const DualPiece& any_bound(std::span<const Interval> rows);
  /// Solves the MILP within a branch, and leaves the function of that subtree exact at this right-hand side.
  Refinement refine(std::span<const Interval> rows, int branch = 0);

  [[nodiscard]] const std::deque<Branch>& branches() const { return branches_; }

 private:
  struct Open;

  void take_in_pieces(std::span<const Interval> rows, Cover& cover) const;
  void solve(std::span<const Interval> rows, Cover& cover);
  [[nodiscard]] DualPiece piece_from(std::span<const double> weights, bool is_ray) const;
  [[nodiscard]] int most_fractional(std::span<const double> point) const;
  void split(int branch, int column, double value);

  Stop stop_;
  LpSolver lp_;
  std::vector<double> least_duals_;
  std::vector<int> integers_;
  std::vector<Interval> root_bounds_;
  std::vector<Interval> bounds_;
  std::deque<Branch> branches_{1};
};

}  // namespace mlv
