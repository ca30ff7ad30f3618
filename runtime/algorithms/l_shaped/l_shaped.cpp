#include "runtime/algorithms/l_shaped/l_shaped.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/problem/risk.hpp"
#include "compiler/problem/structure.hpp"
#include "compiler/problem/variants.hpp"
#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/algorithms/common/refusals.hpp"
#include "runtime/algorithms/l_shaped/coarse_recourse.hpp"
#include "runtime/algorithms/l_shaped/level_method.hpp"
#include "runtime/algorithms/l_shaped/master_plugin.hpp"

namespace mlv {
namespace {

using Outcome = Relaxed::Outcome;

/// More clusters save passes over the scenarios, and make the master larger.
int clusters_for(const Problem& problem, bool needs_tree, const Pool& pool) {
  const int lanes = static_cast<int>(lanes_for(static_cast<int>(problem.scenarios.size()), pool).size());
  const int wanted = problem.risk.expectation == 0 ? lanes : std::max(lanes, needs_tree ? 16 : 64);
  return std::min(wanted, static_cast<int>(problem.scenarios.size()));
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

std::optional<Conclusion> decompose(const Problem& problem, Run& run) {
  const Structure structure = structure_of(problem);
  const bool has_follower = problem.deciders != Deciders::one;
  const bool is_exact = !has_follower && structure.second_stage_integers == 0;
  const bool needs_tree = !is_exact || structure.first_stage_integers > 0;
  const Problem high_point = has_follower ? without_follower(problem) : Problem{};
  const Problem& relaxed = has_follower ? high_point : problem;
  RecourseLp recourse(relaxed, clusters_for(problem, needs_tree, run.pool()), run.stop(), run.pool());
  CutModel model(relaxed, recourse);
  const std::optional<Point> given = run.point();
  const std::vector<double> start = given && !needs_tree ? given->first_stage : mean_value_start(relaxed, run.stop());
  const std::unique_ptr<CoarseRecourse> coarse = CoarseRecourse::of(relaxed, recourse, start, run.stop(), run.pool());
  Relaxed root{.best = start};
  if (coarse) root = solve_by_levels(coarse->problem, coarse->recourse, model, start, false, run);
  if (root.outcome == Outcome::unbounded_if_feasible || (root.outcome == Outcome::solved && !(coarse && needs_tree))) {
    if (!needs_tree) recourse.expect_small_steps();
    root = solve_by_levels(relaxed, recourse, model, root.outcome == Outcome::solved ? root.best : start, !needs_tree,
                           run);
  }
  if (root.outcome == Outcome::unbounded_if_feasible) return std::nullopt;
  Conclusion conclusion = Conclusion::searched;
  if (root.outcome == Outcome::solved && needs_tree) {
    LinearProgram master = model.master();
    std::ranges::move(root.binding, std::back_inserter(master.rows));
    const Scenarios scenarios{recourse, coarse ? coarse->recourse : recourse, is_exact};
    const auto make_plugin = [&] { return make_master_plugin(problem, scenarios, model, root.best, run); };
    Relaxation relaxation(std::move(master), model.offset());
    relaxation.known = known_first_stage(run);
    conclusion = search_tree(relaxation, make_plugin, run);
  }
  run.count("pivots_in_scenarios", recourse.pivots());
  return conclusion;
}

Conclusion decompose_recourse(const Problem& problem, Run& run) {
  if (const std::optional<Conclusion> conclusion = decompose(problem, run)) return *conclusion;
  Run feasibility(run.side_settings());
  static_cast<void>(decompose(without_objectives(problem), feasibility));
  return feasibility.incumbent() < infinity ? Conclusion::unbounded : Conclusion::searched;
}

std::optional<Diagnostic> l_shaped_refusal(const Problem& problem) {
  if (std::optional<Diagnostic> refusal = unless_recourse("l-shaped", problem)) return refusal;
  const std::optional<int> column = first_integer_recourse(problem);
  if (!column) return std::nullopt;
  return refusal_at(
      problem, *column, "unsupported-integer-recourse",
      fmt::format("l-shaped takes a continuous second stage, and '{}' is integer", problem.variables[*column].name),
      "integer-l-shaped, benders, dual-decomposition and extensive-form take integer recourse");
}

Conclusion l_shaped(const Problem& problem, Run& run) { return decompose_recourse(problem, run); }

}  // namespace mlv
