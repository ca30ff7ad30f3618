#include "runtime/algorithms/parts/by_parts.hpp"

#include "compiler/problem/risk.hpp"
#include "compiler/problem/structure.hpp"
#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/algorithms/parts/cases.hpp"
#include "runtime/algorithms/parts/turns.hpp"
#include "runtime/algorithms/portfolio.hpp"
#include "runtime/second_stage/reaction_subproblem.hpp"

namespace mlv {
namespace {

/// For a leader who has nothing to decide. Returns false where the leader's cost has no bound, whose meaning depends on
/// the tie rule.
bool settle_by_reactions(const Problem& problem, Run& run) {
  const auto is_leaders = [](const Row& row) { return row.role == RowRole::first_stage; };
  if (problem.deciders == Deciders::one || problem.first_stage_size > 0 ||
      std::ranges::any_of(problem.rows, is_leaders))
    return false;
  run.start_nodes();
  Response response = ReactionSubproblem(problem, run.stop(), run.pool()).evaluate({});
  if (response.outcome == Reaction::Outcome::leader_unbounded) return false;
  if (response.outcome == Reaction::Outcome::found) run.offer(response.value, std::move(response.point));
  run.raise_bound(run.incumbent());
  return true;
}

Conclusion solve_one_part(const Algorithm& algorithm, bool may_choose, const Problem& part, Run& run) {
  if (!structure_of(part).has_second_stage) return solve_flat(part, run);
  if (settle_by_reactions(part, run)) return Conclusion::searched;
  if (!may_choose && !algorithm.refusal(part)) return algorithm.solve(part, run);
  const Algorithm* chosen = &algorithm;
  try {
    chosen = choose_algorithm(part, "auto").algorithm;
  } catch (const DiagnosticError&) {
    if (algorithm.refusal(part)) throw;
  }
  return chosen->solve(part, run);
}

}  // namespace

Conclusion solve_by_parts(const Choice& choice, bool may_choose, const Problem& problem, Run& run,
                          const Algorithm*& winner) {
  const Algorithm& algorithm = *choice.algorithm;
  if (algorithm.name == rational_name) return algorithm.solve(problem, run);
  // A tail measure of a sum is not the sum of the parts' measures.
  const bool is_additive = is_expectation(problem.risk) || problem.scenarios.size() == 1;
  if (is_additive && run.is_on(Switch::independent_parts) && !run.known()) {
    const PartSolver solve_part = [&](const Problem& part, Run& own) {
      return solve_one_part(algorithm, may_choose, part, own);
    };
    const PartSolver solve_case = [&](const Problem& one, Run& own) {
      const std::optional<Conclusion> conclusion = solve_parts_in_turns(one, solve_part, own);
      return conclusion ? *conclusion : solve_part(one, own);
    };
    std::optional<Conclusion> conclusion = solve_parts_in_turns(problem, solve_part, run);
    if (!conclusion && run.is_on(Switch::presolve)) conclusion = solve_by_cases(problem, solve_case, run);
    if (conclusion) return *conclusion;
  }
  if (structure_of(problem).has_second_stage) return solve_in_turns(problem, choice, run, winner);
  return algorithm.refusal(problem) ? solve_flat(problem, run) : algorithm.solve(problem, run);
}

}  // namespace mlv
