#pragma once

#include "runtime/engine/milp.hpp"

namespace mlv {

class Blocks;
class DepthFirst;

/// A MILP that is solved again and again as its bounds and costs change. Variables are numbered as in LpSolver.
///
/// A knapsack needs no LP, and parts that share no row are solved apart. Otherwise, a small one is searched depth first
/// on the dense kernel. A large one is handed over, and so is one on which that search runs long, which shows that it
/// needs cuts and a better order of nodes: to BranchAndCut and HiGHS if it is the whole solve, as a caller that follows
/// its progress shows, and else to Cbc.
class MilpSolver {
 public:
  explicit MilpSolver(const LinearProgram& program, const Stop& stop = {}, Method method = Method::automatic);
  MilpSolver(const MilpSolver&) = delete;
  MilpSolver& operator=(const MilpSolver&) = delete;
  ~MilpSolver();

  [[nodiscard]] int columns() const { return lp_.columns(); }
  [[nodiscard]] const LpSolver& relaxation() const { return lp_; }

  /// Rounds the bounds inwards where the variable, be it a column or a row, can only take values on a lattice.
  void set_bounds(int variable, Interval bounds);
  void set_costs(std::span<const double> costs);
  /// That moves the row's lattice, so its bounds must be set again.
  void set_coefficient(int row, Term term);

  /// The result holds until the next call. After Stopped or DiagnosticError, the solver is of no further use.
  const MilpResult& solve(const MilpLimits& limits = {});
  /// Ignores integrality, and leaves the answer in `relaxation()`.
  LpStatus solve_relaxation() { return lp_.solve(); }

 private:
  void search(const MilpLimits& limits);
  [[nodiscard]] bool search_blocks(const MilpLimits& limits);
  [[nodiscard]] bool must_go_on(const MilpLimits& limits) const;
  [[nodiscard]] bool suits_highs(const MilpLimits& limits) const;
  [[nodiscard]] bool is_whole_solve(const MilpLimits& limits) const;
  [[nodiscard]] bool branch_and_cut(const LinearProgram& program, const MilpLimits& limits);
  void offer_greedy_point(const MilpLimits& limits);
  void hand_over(const MilpLimits& limits);
  void settle_unbounded_relaxation(const MilpLimits& limits);

  Stop stop_;
  Method method_;
  std::vector<char> integer_;
  std::vector<double> step_;  ///< For each variable, between its values; 0 for a continuous one.
  LpSolver lp_;
  std::unique_ptr<DepthFirst> depth_first_;
  std::optional<int> knapsack_row_;
  std::unique_ptr<Blocks> blocks_;
  bool has_looked_for_blocks_ = false;
  MilpResult result_;
};

/// One solve of a MILP.
[[nodiscard]] MilpResult solve_milp(const LinearProgram& program, const Stop& stop = {}, const MilpLimits& limits = {});

}  // namespace mlv
