#include "runtime/analysis/functions/reaction_function.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/problem/realise.hpp"
#include "mlv/diagnostic.hpp"
#include "runtime/analysis/functions/parametric.hpp"

namespace mlv {
namespace {

/// The least of `sign` times some costs among the follower's optimal decisions, times `sign` again.
Piecewise extreme(LinearProgram optima, std::span<const Term> costs, double sign, const Stop& stop) {
  std::ranges::fill(optima.cost, 0);
  for (const Term& term : costs) {
    if (term.column + 1 < optima.columns()) optima.cost[term.column] = sign * term.coefficient;
  }
  if (has_improving_ray(optima, stop)) {
    throw DiagnosticError(
        {.code = "unsupported-unbounded-function",
         .message = "the follower's optimal reactions have no end in a direction that matters to the leader",
         .hint = "bound the follower's variables"});
  }
  return transformed(parametric_optimum(optima, stop).function, sign);
}

/// The leader's cost of the follower's columns, over a range on which the follower's optimum is one line.
Piecewise cost_among_optima(const SecondStage& stage, Interval range, LineFunction optimum, Deciders deciders,
                            const Stop& stop) {
  if (!optimum.exists()) return {range};
  LinearProgram optima = parametric_program(choice_stage(stage), range);
  const int parameter = optima.columns() - 1;
  set_coefficient(optima.rows.back().terms, parameter, -optimum.slope);
  optima.rows.back().upper = optimum.intercept;
  const std::vector<Term> costs = sparse(stage.own_leader_cost());
  if (deciders == Deciders::optimistic) return extreme(std::move(optima), costs, 1, stop);
  const auto first_coupling = optima.rows.begin() + std::ssize(stage.program.rows);
  const std::vector<Constraint> coupling(first_coupling, optima.rows.end() - 1);
  optima.rows.erase(first_coupling, optima.rows.end() - 1);
  Piecewise cost = extreme(optima, costs, -1, stop);
  for (const Constraint& row : coupling) {
    for (const double side : {1.0, -1.0}) {
      const double limit = side > 0 ? row.upper : row.lower;
      if (std::isinf(limit)) continue;
      const LineFunction rest{side * coefficient_of(row.terms, parameter), -side * limit};
      cost = where_not_positive(cost, transformed(extreme(optima, row.terms, -side, stop), side, rest));
    }
  }
  return cost;
}

}  // namespace

Piecewise reaction_function(const Slice& slice, const Piecewise& optimum, Deciders deciders, const Stop& stop) {
  if (deciders == Deciders::one) return transformed(optimum, 1, slice.leader_offset());
  Piecewise cost(optimum.range());
  cost.knots.clear();
  for (std::size_t k = 0; k < optimum.knots.size(); ++k) {
    const auto [at, value, next] = optimum.knots[k];
    const std::size_t first = cost.knots.size();
    cost.knots.push_back({at});
    if (k + 1 < optimum.knots.size()) {
      const Piecewise stretch = cost_among_optima(slice.stage, {at, optimum.knots[k + 1].at}, next, deciders, stop);
      cost.knots.pop_back();
      cost.knots.insert(cost.knots.end(), stretch.knots.begin(), stretch.knots.end() - 1);
    }
    cost.knots[first].value = cost_among_optima(slice.stage, {at, at}, {0, value}, deciders, stop).knots.front().value;
  }
  return transformed(simplified(std::move(cost)), 1, slice.leader_offset());
}

}  // namespace mlv
