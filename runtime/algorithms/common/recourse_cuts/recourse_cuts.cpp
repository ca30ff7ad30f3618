#include "runtime/algorithms/common/recourse_cuts/recourse_cuts.hpp"

#include <algorithm>

#include "compiler/problem/reformulations/variants.hpp"
#include "compiler/problem/risk.hpp"
#include "compiler/problem/structure.hpp"
#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/algorithms/common/recourse_cuts/coarse_recourse.hpp"
#include "runtime/algorithms/common/recourse_cuts/level_method.hpp"
#include "runtime/algorithms/common/recourse_cuts/master_plugin.hpp"
#include "runtime/algorithms/common/recourse_cuts/mean_value.hpp"
#include "runtime/algorithms/common/unbounded.hpp"
#include "runtime/engine/integrality_cuts.hpp"
#include "runtime/engine/thresholds.hpp"

namespace mlv {
namespace {

using Outcome = Relaxed::Outcome;

int clusters_for(const Problem& problem, int wanted, const Pool& pool) {
  const int lanes = static_cast<int>(lanes_for(static_cast<int>(problem.scenarios.size()), pool).size());
  return std::min(problem.risk.expectation == 0 ? lanes : std::max(lanes, wanted),
                  static_cast<int>(problem.scenarios.size()));
}

/// A one-decider problem's linear relaxation: its scenarios' LPs, their coarse stand-in, and the cuts from both.
struct LinearRecourse {
  LinearRecourse(const Problem& relaxed, int clusters, std::vector<double> first_trial, const Run& run)
      : recourse(relaxed, clusters_for(relaxed, clusters, run.pool()), run.stop(), run.pool()),
        model(relaxed, recourse),
        start(std::move(first_trial)),
        coarse(CoarseRecourse::of(relaxed, recourse, start, run.stop(), run.pool())) {}

  /// With the coarse scenarios. Where there are none, it only names the start.
  [[nodiscard]] Relaxed solve_coarsely(Run& run, const AfterPass& after_pass = {}) {
    return coarse ? solve_by_levels(coarse->problem, coarse->recourse, model, start, false, run, after_pass)
                  : Relaxed{.best = start};
  }
  [[nodiscard]] const std::vector<double>& start_after(const Relaxed& root) const {
    return root.outcome == Outcome::solved ? root.best : start;
  }

  RecourseLp recourse;
  CutModel model;
  std::vector<double> start;
  std::unique_ptr<CoarseRecourse> coarse;
};

/// For a problem without integer variables. Nothing where it is unbounded if it is feasible.
std::optional<Conclusion> solve_linear(const Problem& problem, Run& run) {
  const std::optional<Point> given = run.point();
  LinearRecourse linear(problem, threshold::clusters_without_tree,
                        given ? given->first_stage : mean_value_start(problem, run), run);
  Relaxed root = linear.solve_coarsely(run);
  if (root.outcome != Outcome::infeasible) {
    linear.recourse.expect_small_steps();
    root = solve_by_levels(problem, linear.recourse, linear.model, linear.start_after(root), true, run);
  }
  if (root.outcome == Outcome::unbounded_if_feasible) return std::nullopt;
  run.count("pivots_in_scenarios", linear.recourse.pivots());
  return Conclusion::searched;
}

std::optional<Conclusion> solve_if_bounded(const Problem& problem, Run& run) {
  if (problem.deciders != Deciders::one) return search_first_stage(problem, without_follower(problem), run);
  return std::ranges::any_of(problem.variables, &Variable::integer) ? search_first_stage(problem, problem, run)
                                                                    : solve_linear(problem, run);
}

}  // namespace

std::optional<int> continuous_influence(const Problem& problem) {
  const auto is_continuous = [&](int column) {
    const Variable& variable = problem.variables[column];
    return problem.is_first_stage(column) && !variable.integer && variable.lower < variable.upper;
  };
  for (const Row& row : problem.rows) {
    for (const Term& term : row.terms) {
      if (row.role != RowRole::first_stage && is_continuous(term.column)) return term.column;
    }
  }
  for (const Scenario& scenario : problem.scenarios) {
    for (const Change& change : scenario.changes) {
      const bool counts = change.target == Change::Target::coefficient ||
                          (change.target == Change::Target::leader_cost && !is_expectation(problem.risk));
      if (counts && is_continuous(change.column)) return change.column;
    }
  }
  return std::nullopt;
}

std::optional<Conclusion> search_first_stage(const Problem& problem, const Problem& relaxed, Run& run) {
  LinearRecourse linear(relaxed, threshold::clusters_with_tree, mean_value_start(relaxed, run), run);
  const bool is_exact = problem.deciders == Deciders::one && structure_of(problem).second_stage_integers == 0;
  const Scenarios scenarios{linear.recourse, linear.coarse ? linear.coarse->recourse : linear.recourse, is_exact};
  Candidates candidates(problem, scenarios, linear.model, run);
  MasterHeuristics heuristics(candidates, run);
  const AfterPass look_for_points = [&](std::span<const double> best) {
    while (heuristics.is_due() && !run.within_gap(run.bound())) heuristics.search(best);
  };
  if (is_exact) scenarios.quick.expect_small_steps();
  Relaxed root = linear.solve_coarsely(run, look_for_points);
  if (!linear.coarse || root.outcome == Outcome::unbounded_if_feasible)
    root =
        solve_by_levels(relaxed, linear.recourse, linear.model, linear.start_after(root), false, run, look_for_points);
  if (root.outcome == Outcome::unbounded_if_feasible) return std::nullopt;
  Conclusion conclusion = candidates.is_unbounded() ? Conclusion::unbounded : Conclusion::searched;
  if (root.outcome == Outcome::solved && !candidates.is_unbounded() && !run.within_gap(run.bound())) {
    LinearProgram master = linear.model.master();
    std::ranges::move(root.binding, std::back_inserter(master.rows));
    if (run.work() > threshold::quick_search_work && run.is_on(Switch::integrality_cuts)) {
      std::vector<Constraint> cuts = integrality_cuts(master, run.stop());
      run.count("integrality_cuts", std::ssize(cuts));
      std::ranges::move(cuts, std::back_inserter(master.rows));
    }
    const auto make_plugin = [&] { return make_master_plugin(candidates, heuristics, root.best, run); };
    Relaxation relaxation(std::move(master), linear.model.offset());
    relaxation.known = known_first_stage(run);
    conclusion = search_tree(relaxation, make_plugin, run);
  }
  run.count("pivots_in_scenarios", linear.recourse.pivots());
  return conclusion;
}

Conclusion solve_by_recourse_cuts(const Problem& problem, Run& run) {
  if (const std::optional<Conclusion> conclusion = solve_if_bounded(problem, run)) return *conclusion;
  return unbounded_if_feasible(run,
                               [&](Run& trial) { std::ignore = solve_if_bounded(without_objectives(problem), trial); });
}

}  // namespace mlv
