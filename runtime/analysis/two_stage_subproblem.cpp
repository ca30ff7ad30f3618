#include "runtime/analysis/two_stage_subproblem.hpp"

#include <algorithm>

#include "compiler/problem/reformulations/tightening.hpp"
#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/analysis/solve.hpp"

namespace mlv {

TwoStageSubproblem::TwoStageSubproblem(Problem problem, int state_size, Run& outer)
    : problem_(std::move(problem)), state_size_(state_size), outer_(outer) {}

Response TwoStageSubproblem::respond(std::span<const double> state, const EvaluationLimits& /*limits*/) {
  for (int column = 0; column < state_size_; ++column) {
    problem_.variables[column].lower = problem_.variables[column].upper = state[column];
    if (start_) (*start_)[column] = state[column];
  }
  Result result = solve(problem_,
                        {.node_limit = outer_.nodes_left(),
                         .memory_limit = outer_.memory_limit() / megabyte,
                         .gap = 0,
                         .threads = outer_.threads(),
                         .start = start_},
                        outer_.stop());
  outer_.start_nodes(std::min(result.statistics.nodes, outer_.nodes_left()));
  switch (result.status) {
    case Status::optimal: break;
    case Status::infeasible: return {Reaction::Outcome::no_feasible_decision};
    case Status::unbounded: return {Reaction::Outcome::leader_unbounded};
    case Status::limit: throw Stopped(*result.limit);
    default: throw DiagnosticError(*std::ranges::find(result.diagnostics, Severity::error, &Diagnostic::severity));
  }
  const double sign = sign_of(problem_.leader.sense);
  start_.emplace(result.point->first_stage.begin(), result.point->first_stage.end());
  Response response{.point = std::move(*result.point), .value = sign * *result.objective};
  for (const ScenarioCost& cost : result.scenario_costs) response.costs.push_back(sign * cost.objective);
  return response;
}

/// The reduced costs of fixed columns are a subgradient of the LP's value in them.
std::optional<BendersCut> TwoStageSubproblem::cut(std::span<const double> state) {
  if (!relaxation_) {
    if (has_conditions(problem_)) return std::nullopt;
    FlatProgram flat = flat_program(problem_);
    offset_ = flat.offset;
    relaxation_.emplace(std::move(flat.program), outer_.stop());
  }
  for (int column = 0; column < state_size_; ++column) relaxation_->set_bounds(column, {state[column], state[column]});
  if (relaxation_->solve() != LpStatus::optimal) return std::nullopt;
  const std::span<const double> slopes = relaxation_->reduced_costs().first(state_size_);
  Affine function{0, {slopes.begin(), slopes.end()}};
  function.constant = relaxation_->objective() + offset_ - function.at(state);
  return BendersCut{std::move(function)};
}

}  // namespace mlv
