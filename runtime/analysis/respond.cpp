#include "runtime/analysis/respond.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/problem/conditioning.hpp"
#include "compiler/problem/reformulations/tightening.hpp"
#include "compiler/problem/structure.hpp"
#include "mlv/diagnostic.hpp"
#include "runtime/exact/follower.hpp"

namespace mlv {
namespace {

/// A continuous optimum lies where the second stage is only just feasible, and floating point may judge that either
/// way.
bool may_be_on_boundary(const Problem& problem, std::span<const double> first_stage) {
  return structure_of(problem).second_stage_integers == 0 &&
         std::ranges::any_of(first_stage, [](double value) { return value != std::rint(value); });
}

}  // namespace

Response respond_to(const Problem& problem, std::span<const double> first_stage, const Stop& stop, const Pool& pool) {
  // Without their costs, first decisions that are not the best stay in too.
  const std::optional<Problem> tight = tightened(problem, {.uses_costs = false, .checkpoint = stop.checkpoint()});
  const Problem& posed = tight ? *tight : problem;
  const Conditioning conditioning = conditioning_of(posed, stop.checkpoint());
  try {
    if (conditioning.is_sound() && !conditioning.has_penalties()) {
      Response response = ReactionSubproblem(posed, stop, pool).evaluate(first_stage);
      const bool is_trusted = response.outcome == Reaction::Outcome::found
                                  ? conditioning.greatest_cost <= widest_cost * std::max(1.0, std::abs(response.value))
                                  : !may_be_on_boundary(problem, first_stage);
      if (is_trusted) return response;
    }
  } catch (const DiagnosticError& error) {
    if (error.diagnostic().code != "unsupported-numerics") throw;
  }
  return exact::RationalSubproblem(problem, stop, pool.threads).evaluate(first_stage);
}

}  // namespace mlv
