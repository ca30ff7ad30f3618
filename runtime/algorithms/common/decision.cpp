#include "runtime/algorithms/common/decision.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/undecided.hpp"

namespace mlv {

std::vector<double> rounded_decision(const Problem& problem, std::span<const double> values) {
  std::vector<double> decision(values.begin(), values.begin() + problem.first_stage_size);
  for (int column = 0; column < problem.first_stage_size; ++column) {
    if (problem.variables[column].integer) decision[column] = std::rint(decision[column]);
  }
  return decision;
}

bool meets_first_stage(const Problem& problem, std::span<const double> decision) {
  return std::ranges::all_of(problem.rows, [&](const Row& row) {
    return row.role != RowRole::first_stage || holds(row.terms, {row.lower, row.upper}, decision, tolerance::active);
  });
}

bool offer_decision(const Problem& problem, std::span<const double> decision, Subproblem& subproblem, Run& run) {
  if (!meets_first_stage(problem, decision)) return true;
  Response response = subproblem.evaluate(decision);
  if (response.value < infinity) run.offer(response.value, std::move(response.point));
  return response.outcome != Reaction::Outcome::leader_unbounded || problem.deciders == Deciders::pessimistic;
}

Verdict settle(Node& node, const Run& run) {
  const LpSolver& lp = node.lp();
  const double value = lp.objective() + node.relaxation().offset;
  if (run.incumbent() <= value + tolerance::near(value, tolerance::verification / 10)) return Verdict::closed;
  for (const int column : node.relaxation().integers) {
    if (lp.values()[column] != std::rint(lp.values()[column]) && lp.lower()[column] < lp.upper()[column])
      return node.branch_at(column, lp.values()[column]);
  }
  throw numerically_undecided("the reaction to the best first decision");
}

}  // namespace mlv
