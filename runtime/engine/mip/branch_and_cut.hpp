#pragma once

#include "runtime/engine/incumbent.hpp"
#include "runtime/engine/mip/heuristics.hpp"
#include "runtime/engine/mip/propagator.hpp"

namespace mlv::mip {

/// Branch and cut for a MILP that is solved once and is worth some preparation: propagation, dives, rounds of cuts and
/// neighbourhood searches at the root, then a tree with reliability branching. It checks each point before it prunes.
///
/// Its steps improve on what `result` holds, and come in this order. Each returns whether the solve is over, with its
/// status in `result`. The relaxation must be bounded. They throw DiagnosticError where an LP cannot be decided.
class BranchAndCut {
 public:
  enum class Role {
    whole,
    neighbourhood,  ///< Spends less on cuts, and searches no neighbourhood of its own.
  };

  /// `basis` is one to start from, or empty.
  BranchAndCut(const LinearProgram& program, const Basis& basis, const MilpLimits& limits, const Stop& stop,
               MilpResult& result, Role role = Role::whole);

  /// Solves the relaxation, and looks for points near its optimum.
  [[nodiscard]] bool find_points();
  /// Adds cuts, and looks again.
  [[nodiscard]] bool cut_root();
  /// Returns false where all steps together have done so much work, in the units of work.hpp, where the tree grew too
  /// deep, or where a point could be neither confirmed nor cut off.
  [[nodiscard]] bool search_tree(double most_work = infinity);
  /// All three.
  [[nodiscard]] bool solve() { return find_points() || cut_root() || search_tree(); }

  /// In pivots, with one more for each node.
  [[nodiscard]] long effort() const { return lp_.iterations() + result_.nodes + neighbourhood_effort_; }
  /// Whether the tree ran along an integer column without bounds, or seemed to.
  [[nodiscard]] bool is_too_deep() const { return is_too_deep_; }

 private:
  friend class MilpTree;

  /// The greatest value that is still of interest.
  [[nodiscard]] double cutoff() const;
  [[nodiscard]] bool is_at_limit() const;
  /// Takes a bound on the points within the cutoff. Returns whether the solve is over.
  bool conclude(double bound);
  [[nodiscard]] bool solve_root_lp();
  [[nodiscard]] bool solve_lp();
  [[nodiscard]] bool try_dives();
  [[nodiscard]] bool try_root_heuristics(long rens_nodes);
  void try_dive(Rounding rounding);
  /// Returns whether it found a better point.
  bool try_neighbourhood(std::span<const Interval> bounds, long nodes);
  bool try_rens(long nodes);
  bool try_rins();

  const LinearProgram& program_;
  const MilpLimits& limits_;
  Stop stop_;
  MilpResult& result_;
  Role role_;
  Incumbent incumbent_;
  LpSolver lp_;
  Propagator propagator_;
  double step_;  ///< Between the objective's values; 0 for none.
  long neighbourhood_effort_ = 0;
  bool is_too_deep_ = false;
};

}  // namespace mlv::mip
