#include "runtime/engine/milp_solver.hpp"

#include <algorithm>
#include <utility>

#include "runtime/engine/blocks.hpp"
#include "runtime/engine/coin/cbc.hpp"
#include "runtime/engine/dense/depth_first.hpp"
#include "runtime/engine/highs/highs.hpp"
#include "runtime/engine/highs/highs_milp.hpp"
#include "runtime/engine/knapsack.hpp"
#include "runtime/engine/lattice.hpp"
#include "runtime/engine/mip/branch_and_cut.hpp"
#include "runtime/engine/objective_step.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/undecided.hpp"

namespace mlv {

MilpSolver::MilpSolver(const LinearProgram& program, const Stop& stop, Method method)
    : stop_(stop),
      method_(method_under(stop, method)),
      integer_(program.integer),
      step_(integer_.begin(), integer_.end()),
      lp_(program, stop, method),
      depth_first_(std::make_unique<DepthFirst>(lp_, integer_, stop)),
      knapsack_row_(method_ == Method::automatic ? only_joint_row(lp_, integer_) : std::nullopt) {
  for (const Constraint& row : program.rows) step_.push_back(value_step(row.terms, integer_));
  for (int variable = 0; variable < lp_.variables(); ++variable) set_bounds(variable, lp_.bounds(variable));
}

MilpSolver::~MilpSolver() = default;

void MilpSolver::set_bounds(int variable, Interval bounds) {
  lp_.set_bounds(variable, step_[variable] > 0 ? on_lattice(bounds, step_[variable]) : bounds);
}

void MilpSolver::set_costs(std::span<const double> costs) {
  if (std::ranges::equal(costs, lp_.costs())) return;
  lp_.set_costs(costs);
  depth_first_->costs_changed();
}

void MilpSolver::set_coefficient(int row, Term term) {
  lp_.set_coefficient(row, term);
  step_[columns() + row] = value_step(lp_.terms(row), integer_);
  if (row != knapsack_row_) knapsack_row_.reset();
  blocks_.reset();
  has_looked_for_blocks_ = true;  // Finding them again for each matrix would cost more than it saves.
  depth_first_->costs_changed();
}

bool MilpSolver::must_go_on(const MilpLimits& limits) const {
  return result_.status == MilpStatus::unfinished && result_.nodes < limits.nodes &&
         result_.objective > limits.good_enough;
}

bool MilpSolver::is_whole_solve(const MilpLimits& limits) const {
  return method_ == Method::automatic && limits.on_progress;
}

/// HiGHS takes long to start, which pays for a MILP that is large, or is the whole solve.
bool MilpSolver::suits_highs(const MilpLimits& limits) const {
  if (method_ != Method::automatic) return method_ == Method::highs;
  return (is_whole_solve(limits) || !lp_.is_dense()) && has_highs();
}

/// Returns whether that ended the solve. Where there is HiGHS, it takes over a search that runs long, unless that
/// seems endless, which only Cbc would notice.
bool MilpSolver::branch_and_cut(const LinearProgram& program, const MilpLimits& limits) {
  try {
    mip::BranchAndCut search(program, lp_.basis(), limits, stop_, result_);
    if (search.find_points() || search.cut_root()) return true;
    const bool is_over = search.search_tree(suits_highs(limits) ? threshold::work_before_highs : infinity);
    if (is_over || search.is_too_deep()) return is_over;
  } catch (const DiagnosticError& error) {
    if (error.diagnostic().code != "unsupported-numerics") throw;
  }
  return suits_highs(limits) && solve_with_highs(program, limits, stop_, result_);
}

/// An answer that cannot be trusted is left to the next solver. The depth-first search, which checks each point before
/// it prunes, has the last word.
void MilpSolver::hand_over(const MilpLimits& limits) {
  LinearProgram program = lp_.program();
  program.integer = integer_;
  if (is_whole_solve(limits) ? branch_and_cut(program, limits)
                             : suits_highs(limits) && solve_with_highs(program, limits, stop_, result_))
    return;
  if (solve_with_cbc(program, lp_.basis(), ObjectiveStep(lp_, integer_).at_bounds_of(lp_), limits, stop_, result_))
    return;
  depth_first_->search(limits, limits.nodes - result_.nodes, result_);
  if (must_go_on(limits)) throw numerically_undecided("an integer program that arose in the search");
}

/// For the caller alone, so that a limit during a long first LP leaves a point.
void MilpSolver::offer_greedy_point(const MilpLimits& limits) {
  LinearProgram program = lp_.program();
  program.integer = integer_;
  const std::vector<double> point = mip::greedy_point(program, stop_);
  MilpResult aside;
  if (!point.empty()) Incumbent(program, limits, stop_, aside).offer(point);
}

/// With rational data, a MILP whose relaxation is unbounded is unbounded as soon as it has a point (Meyer).
void MilpSolver::settle_unbounded_relaxation(const MilpLimits& limits) {
  const std::vector<double> costs(lp_.costs().begin(), lp_.costs().end());
  set_costs(std::vector<double>(costs.size()));
  search({.nodes = limits.nodes});
  set_costs(costs);
  if (result_.status == MilpStatus::infeasible) return;
  if (result_.found()) result_.status = MilpStatus::unbounded;
  result_.objective = result_.found() ? -infinity : infinity;
  result_.bound = -infinity;
}

/// Returns whether the MILP has blocks. They give no point before the end, so a caller that shows progress does
/// without.
bool MilpSolver::search_blocks(const MilpLimits& limits) {
  if (method_ != Method::automatic || limits.on_progress) return false;
  if (!std::exchange(has_looked_for_blocks_, true)) blocks_ = Blocks::of(lp_, integer_, stop_);
  if (!blocks_) return false;
  blocks_->solve(lp_, limits, result_);
  if (result_.found() && limits.on_point) limits.on_point(result_.objective, result_.point);
  return true;
}

void MilpSolver::search(const MilpLimits& limits) {
  if (knapsack_row_ && solve_knapsack(lp_, *knapsack_row_, limits.cutoff, result_)) {
    if (result_.found() && limits.on_point) limits.on_point(result_.objective, result_.point);
    return;
  }
  if (limits.on_progress && lp_.variables() >= threshold::presolved_variables && stop_.is_on(Switch::greedy_point))
    offer_greedy_point(limits);
  const LpStatus status = lp_.solve({limits.cutoff});
  if (status == LpStatus::unbounded) {
    settle_unbounded_relaxation(limits);
    return;
  }
  if (status != LpStatus::optimal) {
    result_.bound = status == LpStatus::cutoff ? limits.cutoff : infinity;
    return;
  }
  if (search_blocks(limits)) return;
  if (limits.on_progress) limits.on_progress(lp_.objective(), 0);
  const long nodes =
      !lp_.is_dense() ? 0
      : method_ == Method::automatic
          ? (is_whole_solve(limits) ? threshold::whole_dense_effort : threshold::dense_effort) / (lp_.variables() + 1)
          : LONG_MAX;
  depth_first_->search(limits, std::min(nodes, limits.nodes), result_);
  if (must_go_on(limits)) hand_over(limits);
}

const MilpResult& MilpSolver::solve(const MilpLimits& limits) {
  stop_.check();
  result_.status = MilpStatus::infeasible;
  result_.objective = infinity;
  result_.bound = -infinity;
  result_.nodes = 0;
  search(limits);
  return result_;
}

MilpResult solve_milp(const LinearProgram& program, const Stop& stop, const MilpLimits& limits) {
  return MilpSolver(program, stop).solve(limits);
}

}  // namespace mlv
