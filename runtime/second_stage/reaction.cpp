#include "runtime/second_stage/reaction.hpp"

#include "runtime/engine/milp_solver.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/undecided.hpp"

namespace mlv {
namespace {

using Outcome = Reaction::Outcome;

LinearProgram program_at(const SecondStage& stage, std::span<const double> first_stage) {
  LinearProgram program = stage.program;
  for (int row = 0; row < std::ssize(program.rows); ++row) {
    const Interval bounds = stage.row_bounds(row, first_stage);
    program.rows[row].lower = bounds.lower;
    program.rows[row].upper = bounds.upper;
  }
  return program;
}

/// A row over both stages, as one over the second once the first is decided.
Constraint given(const Constraint& row, std::span<const double> first_stage) {
  const int first = static_cast<int>(first_stage.size());
  Constraint rest{{}, row.lower, row.upper};
  for (const auto& [column, coefficient] : row.terms) {
    if (column >= first) {
      rest.terms.push_back({column - first, coefficient});
    } else {
      rest.lower -= coefficient * first_stage[column];
      rest.upper -= coefficient * first_stage[column];
    }
  }
  return rest;
}

bool holds_for_all(const Constraint& row, MilpSolver& reactions) {
  for (const double sign : {1.0, -1.0}) {
    const double limit = sign > 0 ? row.lower : -row.upper;
    if (limit == -infinity) continue;
    std::vector<double> costs(reactions.columns());
    for (const Term& term : row.terms) costs[term.column] = sign * term.coefficient;
    reactions.set_costs(costs);
    const double broken = limit - tolerance::near(limit, 10 * tolerance::feasibility);
    if (reactions.solve({.cutoff = broken, .good_enough = broken}).found()) return false;
  }
  return true;
}

}  // namespace

Reaction choose_reaction(const SecondStage& stage, Deciders deciders, std::span<const double> first_stage,
                         double follower_optimum, const Stop& stop) {
  const bool pessimistic = deciders == Deciders::pessimistic;
  LinearProgram program = program_at(stage, first_stage);
  program.add_row({.terms = sparse(program.cost), .upper = follower_optimum});
  for (const Constraint& row : stage.coupling) {
    if (!pessimistic) program.add_row(given(row, first_stage));
  }
  MilpSolver reactions(program, stop);
  for (const Constraint& row : stage.coupling) {
    if (pessimistic && !holds_for_all(given(row, first_stage), reactions)) return {Outcome::breaks_coupling};
  }
  std::vector<double> costs(stage.leader_cost.begin() + stage.first_stage_size(), stage.leader_cost.end());
  for (double& cost : costs) cost *= pessimistic ? -1 : 1;
  reactions.set_costs(costs);
  const MilpResult& chosen = reactions.solve();
  if (chosen.status == MilpStatus::unbounded) return {Outcome::leader_unbounded};
  if (chosen.found()) return {Outcome::found, chosen.point};
  if (stage.coupling.empty() || pessimistic) throw numerically_undecided("which reactions are optimal");
  return {Outcome::breaks_coupling};
}

Reaction react(const SecondStage& stage, Deciders deciders, std::span<const double> first_stage, const Stop& stop) {
  MilpResult best = solve_milp(program_at(stage, first_stage), stop);
  if (best.status == MilpStatus::infeasible) return {Outcome::no_feasible_decision};
  if (best.status == MilpStatus::unbounded) {
    return {deciders == Deciders::one ? Outcome::leader_unbounded : Outcome::follower_unbounded};
  }
  if (deciders == Deciders::one) return {Outcome::found, std::move(best.point)};
  return choose_reaction(stage, deciders, first_stage, best.objective, stop);
}

}  // namespace mlv
