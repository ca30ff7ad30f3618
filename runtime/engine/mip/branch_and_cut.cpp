#include "runtime/engine/mip/branch_and_cut.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runtime/engine/branching.hpp"
#include "runtime/engine/lattice.hpp"
#include "runtime/engine/mip/cut_rounds.hpp"
#include "runtime/engine/mip/milp_tree.hpp"
#include "runtime/engine/objective_step.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/undecided.hpp"
#include "runtime/engine/work.hpp"

namespace mlv::mip {

BranchAndCut::BranchAndCut(const LinearProgram& program, const Basis& basis, const MilpLimits& limits, const Stop& stop,
                           MilpResult& result, Role role)
    : program_(program),
      limits_(limits),
      stop_(stop),
      result_(result),
      role_(role),
      incumbent_(program, limits, stop_, result),
      lp_(program, stop),
      propagator_(program),
      step_(ObjectiveStep(lp_, program.integer).at_bounds_of(lp_)) {
  if (!basis.empty()) lp_.set_basis(basis);
}

double BranchAndCut::cutoff() const {
  if (!result_.found()) return limits_.cutoff;
  const double objective = result_.objective;
  return std::min(cutoff_below(objective, step_), objective - tolerance::near(objective + limits_.offset, limits_.gap));
}

bool BranchAndCut::is_at_limit() const {
  return result_.nodes >= limits_.nodes || result_.objective <= limits_.good_enough;
}

bool BranchAndCut::conclude(double bound) {
  const bool is_done = bound > cutoff() || bound == infinity;
  incumbent_.raise_bound(std::min(bound, cutoff()));
  if (!is_done) {
    result_.status = MilpStatus::unfinished;
    return is_at_limit();
  }
  result_.status = result_.found() ? MilpStatus::optimal : MilpStatus::infeasible;
  if (!result_.found() || limits_.gap == 0 || cutoff() == cutoff_below(result_.objective, step_))
    result_.bound = std::min(result_.objective, limits_.cutoff);
  return true;
}

/// Returns whether the LP has an optimum within the cutoff.
bool BranchAndCut::solve_lp() {
  propagator_.impose_on(lp_);
  const LpStatus status = lp_.solve({cutoff()});
  if (status == LpStatus::unbounded) throw numerically_undecided("whether a subproblem is bounded");
  return status == LpStatus::optimal;
}

/// Returns whether the solve is over.
bool BranchAndCut::solve_root_lp() {
  propagator_.set_cutoff(cutoff());
  const bool is_open = propagator_.propagate() && solve_lp();
  return conclude(is_open ? lp_.objective() : infinity);
}

void BranchAndCut::try_dive(Rounding rounding) {
  if (!stop_.is_on(Switch::propagation_diving)) return;
  // A point that falls short of closing the gap still helps the neighbourhood searches.
  const std::vector<double> point = dive(program_, lp_, rounding, std::min(limits_.cutoff, result_.objective), stop_);
  if (!point.empty()) incumbent_.offer(point);
}

bool BranchAndCut::try_neighbourhood(std::span<const Interval> bounds, long nodes) {
  const double before = result_.objective;
  const double closes_gap =
      result_.bound + tolerance::near(result_.bound + limits_.offset, limits_.gap / (1 + limits_.gap));
  const MilpLimits limits{.cutoff = result_.found() ? cutoff_below(before, step_) : limits_.cutoff,
                          .good_enough = std::max(limits_.good_enough, closes_gap),
                          .nodes = nodes,
                          .gap = limits_.gap * threshold::neighbourhood_gap_share,
                          .offset = limits_.offset,
                          .on_point = [&](double, std::span<const double> point) { incumbent_.offer(point); }};
  neighbourhood_effort_ += search_neighbourhood(program_, bounds, limits, stop_).effort;
  return result_.objective < before;
}

bool BranchAndCut::try_rens(long nodes) {
  return role_ == Role::whole && stop_.is_on(Switch::rens) &&
         try_neighbourhood(rens_bounds(program_, lp_.point()), nodes);
}

bool BranchAndCut::try_rins() {
  return role_ == Role::whole && stop_.is_on(Switch::rins) && result_.found() &&
         try_neighbourhood(rins_bounds(program_, lp_.point(), result_.point), threshold::neighbourhood_nodes);
}

/// Returns whether the solve is over.
bool BranchAndCut::try_dives() {
  for (const Rounding rounding : {Rounding::locks, Rounding::nearest}) {
    try_dive(rounding);
    if (conclude(lp_.objective())) return true;
  }
  return false;
}

/// A large LP is dear to dive on, and most of it goes once its whole values are fixed, so there RENS comes first.
/// Returns whether the solve is over.
bool BranchAndCut::try_root_heuristics(long rens_nodes) {
  if (lp_.variables() >= threshold::presolved_variables)
    return try_rens(rens_nodes) ? conclude(lp_.objective()) : try_dives();
  if (try_dives()) return true;
  if (rens_nodes > 1) try_rens(rens_nodes);
  return conclude(lp_.objective());
}

bool BranchAndCut::find_points() { return solve_root_lp() || try_root_heuristics(1); }

bool BranchAndCut::cut_root() {
  const int model_rows = static_cast<int>(program_.rows.size());
  const double first_bound = lp_.objective();
  const int rounds = role_ == Role::whole ? threshold::root_cut_rounds : threshold::neighbourhood_cut_rounds;
  for (int round = 0, stalls = 0; round < rounds && stalls < threshold::stalled_cut_rounds; ++round) {
    const double before = lp_.objective();
    std::vector<Constraint> cuts = separate_round(program_, lp_, stop_);
    if (cuts.empty()) break;
    for (Constraint& cut : cuts) lp_.add_row(std::move(cut));
    if (solve_root_lp()) return true;
    remove_slack_rows(lp_, model_rows);
    const double least_gain = threshold::least_cut_gain * (lp_.objective() - first_bound);
    stalls = lp_.objective() - before > least_gain + tolerance::near(before, tolerance::objective) ? 0 : stalls + 1;
  }
  // Cuts that close so little of the gap only slow the nodes down.
  if (result_.found() &&
      lp_.objective() - first_bound < threshold::least_cut_gain * (result_.objective - first_bound)) {
    std::vector<int> cuts(lp_.rows() - model_rows);
    std::iota(cuts.begin(), cuts.end(), model_rows);
    lp_.remove_rows(cuts);
  }
  if (solve_root_lp() || try_root_heuristics(threshold::neighbourhood_nodes)) return true;
  while (!conclude(lp_.objective())) {
    if (!try_rins()) return false;
  }
  return true;
}

bool BranchAndCut::search_tree(double most_work) {
  const long basic_columns = std::ranges::count(std::span(lp_.basis()).first(lp_.columns()), Place::basic);
  const double pivot =
      lp_.is_dense() ? work::dense_tree_pivot(lp_.variables(), basic_columns) : work::clp_pivot(lp_.variables());
  return MilpTree(*this).search(most_work / pivot);
}

}  // namespace mlv::mip
