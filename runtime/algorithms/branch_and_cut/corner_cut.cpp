#include "runtime/algorithms/branch_and_cut/corner_cut.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/tolerances.hpp"

namespace mlv {

std::vector<double> nonbasic_directions(const LpSolver& lp) {
  std::vector<double> ways(lp.variables());
  for (int variable = 0; variable < lp.variables(); ++variable) {
    const Place place = lp.basis()[variable];
    if (place == Place::free) return {};
    if (place != Place::basic && lp.lower()[variable] < lp.upper()[variable])
      ways[variable] = place == Place::lower ? 1 : -1;
  }
  return ways;
}

std::optional<Constraint> corner_cut(const LpSolver& lp, std::span<const double> ways,
                                     std::span<const double> weights) {
  std::vector<double> coefficients(lp.columns());
  double rest = 1;
  double magnitude = 1;
  for (int variable = 0; variable < lp.variables(); ++variable) {
    const double slope = ways[variable] * weights[variable];
    if (slope == 0) continue;
    const double product = slope * (ways[variable] > 0 ? lp.lower()[variable] : lp.upper()[variable]);
    rest += product;
    magnitude += std::abs(product);
    if (variable < lp.columns()) {
      coefficients[variable] += slope;
    } else {
      for (const Term& term : lp.terms(variable - lp.columns())) coefficients[term.column] += slope * term.coefficient;
    }
  }
  double largest = 0;
  for (int column = 0; column < lp.columns(); ++column) {
    if (lp.lower()[column] < lp.upper()[column]) largest = std::max(largest, std::abs(coefficients[column]));
  }
  Constraint cut;
  cut.terms.reserve(lp.columns());
  double activity = 0;
  for (int column = 0; column < lp.columns(); ++column) {
    const double coefficient = coefficients[column];
    if (coefficient == 0) continue;
    if (std::abs(coefficient) > (1 / tolerance::max_dynamism) * largest && lp.lower()[column] < lp.upper()[column]) {
      cut.terms.push_back({column, coefficient});
      activity += coefficient * lp.values()[column];
      continue;
    }
    // A tiny coefficient goes to the right-hand side at its most generous; one that is mere cancellation just goes.
    const double generous = coefficient > 0 ? lp.upper()[column] : lp.lower()[column];
    rest -=
        coefficient *
        (std::isinf(generous) && std::abs(coefficient) < tolerance::drop * largest ? lp.values()[column] : generous);
  }
  cut.lower = rest - tolerance::wide_margin - tolerance::primal_feasibility * magnitude;
  if (!(cut.lower - activity > std::max(0.5, tolerance::cut_violation * largest))) return std::nullopt;
  return cut;
}

}  // namespace mlv
