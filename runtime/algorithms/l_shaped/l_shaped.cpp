#include "runtime/algorithms/l_shaped/l_shaped.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/problem/risk.hpp"
#include "compiler/problem/structure.hpp"
#include "compiler/problem/variants.hpp"
#include "runtime/algorithms/branch_and_cut/knob.hpp"
#include "runtime/algorithms/common/refusals.hpp"
#include "runtime/algorithms/l_shaped/level_method.hpp"
#include "runtime/algorithms/l_shaped/master_plugin.hpp"

namespace mlv {
namespace {

/// More clusters save passes over the scenarios, and make the master larger.
int clusters_for(const Problem& problem) {
  return static_cast<int>(knob("K", structure_of(problem).first_stage_integers > 0 ? 16 : 64));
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
  RecourseLp recourse(relaxed, clusters_for(problem), run.stop(), run.threads());
  CutModel model(relaxed, recourse);
  std::vector<Constraint> binding;
  const Relaxed outcome = solve_by_levels(relaxed, recourse, model, !needs_tree, run, binding);
  if (outcome == Relaxed::unbounded_if_feasible) return std::nullopt;
  Conclusion conclusion = Conclusion::searched;
  if (outcome == Relaxed::solved && needs_tree) {
    LinearProgram master = model.master();
    std::ranges::move(binding, std::back_inserter(master.rows));
    const auto make_plugin = [&] { return make_master_plugin(problem, recourse, model, is_exact, run); };
    conclusion = search_tree(Relaxation(std::move(master), model.offset()), make_plugin, run);
  }
  run.count("scenario_pivots", recourse.pivots());
  return conclusion;
}

Conclusion decompose_recourse(const Problem& problem, Run& run) {
  if (const std::optional<Conclusion> conclusion = decompose(problem, run)) return *conclusion;
  Run feasibility({.stop = run.stop(), .node_limit = run.nodes_left(), .threads = run.threads()});
  static_cast<void>(decompose(without_objectives(problem), feasibility));
  return feasibility.incumbent() < infinity ? Conclusion::unbounded : Conclusion::searched;
}

std::optional<Diagnostic> l_shaped_refusal(const Problem& problem) {
  if (std::optional<Diagnostic> refusal = unless_recourse("l-shaped", problem)) return refusal;
  for (int column = problem.first_stage_size; column < problem.size(); ++column) {
    if (!problem.variables[column].integer) continue;
    return refusal_at(
        problem, column, "unsupported-integer-recourse",
        fmt::format("l-shaped takes a continuous second stage, and '{}' is integer", problem.variables[column].name),
        "integer-l-shaped, dual-decomposition and extensive-form take integer recourse");
  }
  return std::nullopt;
}

Conclusion l_shaped(const Problem& problem, Run& run) { return decompose_recourse(problem, run); }

}  // namespace mlv
