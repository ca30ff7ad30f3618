#include "runtime/engine/objective_step.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/lattice.hpp"

namespace mlv {

ObjectiveStep::ObjectiveStep(const LpSolver& lp, std::span<const char> integer) {
  std::vector<Term> generators;
  for (const Term& cost : sparse(lp.costs())) (integer[cost.column] != 0 ? generators : bounded_).push_back(cost);
  const auto is_continuous = [&](const Term& term) { return integer[term.column] == 0; };
  const auto is_priced = [&](const Term& term) { return is_continuous(term) && lp.costs()[term.column] != 0; };
  for (int row = 0; row < lp.rows() && !bounded_.empty(); ++row) {
    const std::span<const Term> terms = lp.terms(row);
    const auto priced = std::ranges::find_if(terms, is_priced);
    if (priced == terms.end()) continue;
    if (std::ranges::count_if(terms, is_continuous) > 1) return;
    const double factor = lp.costs()[priced->column] / priced->coefficient;
    bounded_.push_back({lp.columns() + row, factor});
    for (const Term& term : terms) {
      if (!is_continuous(term)) generators.push_back({0, factor * term.coefficient});
    }
  }
  step_ = common_step(generators);
}

double ObjectiveStep::at_bounds_of(const LpSolver& lp) const {
  if (step_ == 0 || bounded_.empty()) return step_;
  std::vector<Term> generators{{0, step_}};
  for (const auto& [variable, factor] : bounded_) {
    for (const double bound : {lp.lower()[variable], lp.upper()[variable]}) {
      if (std::isfinite(bound)) generators.push_back({0, factor * bound});
    }
  }
  return common_step(generators);
}

}  // namespace mlv
