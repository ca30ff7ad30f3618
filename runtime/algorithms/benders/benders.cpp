#include "runtime/algorithms/benders/benders.hpp"

#include <algorithm>

#include "compiler/problem/reformulations/variants.hpp"
#include "compiler/problem/structure.hpp"
#include "runtime/algorithms/benders/benders_plugin.hpp"
#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/algorithms/common/refusals.hpp"
#include "runtime/algorithms/common/unbounded.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

/// The problem with one free column in place of the second stage, which stands for that stage's cost. Its extensive
/// form is the master, with whatever rows the risk measure needs.
Problem surrogate_of(const Problem& problem) {
  const int first = problem.first_stage_size;
  Problem surrogate{.variables = {problem.variables.begin(), problem.variables.begin() + first},
                    .first_stage_size = first,
                    .leader = problem.leader,
                    .scenarios = {},
                    .risk = problem.risk};
  surrogate.variables.emplace_back();
  std::ranges::copy_if(problem.rows, std::back_inserter(surrogate.rows),
                       [](const Row& row) { return row.role == RowRole::first_stage; });
  std::erase_if(surrogate.leader.terms, [&](const Term& term) { return term.column >= first; });
  surrogate.leader.terms.push_back({first, sign_of(problem.leader.sense)});
  for (const Scenario& scenario : problem.scenarios) {
    Scenario& own = surrogate.scenarios.emplace_back(Scenario{"", scenario.probability, {}});
    std::ranges::copy_if(scenario.changes, std::back_inserter(own.changes), [&](const Change& change) {
      return change.target == Change::Target::leader_constant ||
             (change.target == Change::Target::leader_cost && change.column < first);
    });
  }
  return surrogate;
}

bool is_relaxation_unbounded(const Problem& problem) {
  return std::ranges::any_of(problem.scenarios,
                             [&](const Scenario& scenario) {
                               return has_improving_ray(choice_stage(second_stage_of(problem, scenario)).program, {});
                             }) ||
         has_improving_ray(flat_program(problem).program, {});
}

}  // namespace

std::optional<Diagnostic> benders_refusal(const Problem& problem) {
  if (problem.deciders == Deciders::one || !structure_of(problem).has_second_stage)
    return unless_recourse("benders", problem);
  if (std::optional<Diagnostic> refusal = unless_integer_linking(problem)) return refusal;
  if (problem.deciders == Deciders::pessimistic) {
    return Diagnostic{.code = "unsupported-pessimistic",
                      .message = "benders cannot take a pessimistic follower, whose reaction is no minimum",
                      .hint = "leave --algorithm out, or use branch-and-cut"};
  }
  if (!is_relaxation_unbounded(problem)) return std::nullopt;
  return Diagnostic{
      .code = "unsupported-unbounded-relaxation",
      .message = "benders needs the leader's cost to have a bound even where the leader picks the reaction",
      .hint = "bound the variables, or use branch-and-cut"};
}

Conclusion solve_benders(const Problem& problem, Run& run) {
  const auto find_point = [&](Run& trial) { std::ignore = solve_benders(without_objectives(problem), trial); };
  Subproblems subproblems(problem, run.stop());
  if (subproblems.has_ray())
    return problem.deciders == Deciders::one ? unbounded_if_feasible(run, find_point) : Conclusion::searched;
  FlatProgram master = flat_program(surrogate_of(problem));
  for (int scenario = 0; scenario < std::ssize(problem.scenarios); ++scenario) {
    ScenarioSubproblem& own = subproblems.at(scenario, nullptr);
    const DualPiece& piece =
        own.tree.any_bound(own.stage.right_hand_side(std::vector<double>(problem.first_stage_size)));
    master.program.add_row(cut_from(problem, piece.in(own.stage), problem.first_stage_size + scenario));
  }
  if (has_improving_ray(master.program, run.stop())) {
    // The first cuts do not hold the master, so the relaxation of the whole gives it a floor.
    LpSolver whole(flat_program(problem, run.stop()).program, run.stop());
    const LpStatus status = whole.solve();
    if (status == LpStatus::infeasible) return Conclusion::searched;
    if (status == LpStatus::unbounded) return unbounded_if_feasible(run, find_point);
    master.program.add_row(
        {sparse(master.program.cost), whole.objective() - tolerance::near(whole.objective(), tolerance::loose_margin)});
  }
  const Relaxation relaxation(std::move(master.program), master.offset);
  const Conclusion conclusion = search_tree(
      relaxation, [&] { return make_benders_plugin(problem, subproblems, run); }, run);
  run.count("dual_function_nodes", subproblems.tree_nodes());
  run.count("dual_functions", subproblems.trees());
  return conclusion;
}

}  // namespace mlv
