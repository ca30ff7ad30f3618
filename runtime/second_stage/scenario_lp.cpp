#include "runtime/second_stage/scenario_lp.hpp"

#include <algorithm>
#include <map>

#include "compiler/problem/disjoint_sets.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

/// The weighted rows of a proof fall into groups that share no column, and each group's weights sum to 0 at any point
/// by themselves. These are the groups that are still positive within the bounds, the most positive first.
std::vector<std::vector<double>> independent_proofs(const LpSolver& lp, const std::vector<double>& proof,
                                                    int max_proofs) {
  DisjointSets groups(lp.variables());
  for (int row = 0; row < lp.rows(); ++row) {
    if (proof[lp.columns() + row] == 0) continue;
    for (const Term& term : lp.terms(row)) groups.join(lp.columns() + row, term.column);
  }
  std::map<int, std::pair<double, double>> sums;  // The least, and its size.
  for (int variable = 0; variable < lp.variables(); ++variable) {
    if (proof[variable] == 0) continue;
    const double product = proof[variable] * (proof[variable] > 0 ? lp.lower() : lp.upper())[variable];
    auto& [least, size] = sums[groups.find(variable)];
    least += product;
    size += std::abs(product);
  }
  std::vector<std::pair<double, int>> positive;
  for (const auto& [group, sum] : sums) {
    if (sum.first > tolerance::feasibility * sum.second) positive.emplace_back(-sum.first, group);
  }
  if (sums.size() == 1 || positive.empty()) return {proof};
  std::ranges::sort(positive);
  positive.resize(std::min<std::size_t>(positive.size(), max_proofs));
  std::vector<std::vector<double>> parts;
  for (const auto& [least, group] : positive) {
    std::vector<double>& part = parts.emplace_back(proof.size());
    for (int variable = 0; variable < lp.variables(); ++variable)
      part[variable] = groups.find(variable) == group ? proof[variable] : 0;
  }
  return parts;
}

}  // namespace

ScenarioLp::ScenarioLp(const VariableBounds& structure, const Stop& stop)
    : structure_(structure),
      lp_(structure.program, stop),
      origins_(lp_.columns()),
      tightest_implied_(lp_.columns(), -1),
      most_(structure.implied.size()),
      open_(structure.implied.size()) {}

void ScenarioLp::set_coefficient(int row, Term term) {
  lp_.set_coefficient(structure_.in_lp[lp_.columns() + row] - lp_.columns(), term);
}

bool ScenarioLp::set_implied_bounds(const ScenarioView& origin, std::span<const double> first_stage) {
  for (int index = 0, last = -1; const VariableBounds::ImpliedBound& bound : structure_.implied) {
    int& tightest = tightest_implied_[bound.column];
    const bool is_new = std::exchange(last, bound.column) != bound.column;
    if (is_new) tightest = -1;
    if (!first_stage.empty()) {
      most_[index] = is_new ? structure_.most(bound.column, origin) : most_[index - 1];
      open_[index] = bound.open(first_stage);
      if (most_[index] < infinity && (tightest < 0 || open_[index] < open_[tightest])) tightest = index;
    }
    ++index;
  }
  return !structure_.implied.empty();
}

void ScenarioLp::set_column(int column, std::span<const Interval> bounds) {
  Interval tightest = bounds[column];
  auto& [lower, upper] = origins_[column] = {};
  for (const auto& [variable, coefficient] : structure_.bound_rows[column]) {
    const double low = (coefficient > 0 ? bounds[variable].lower : bounds[variable].upper) / coefficient;
    const double high = (coefficient > 0 ? bounds[variable].upper : bounds[variable].lower) / coefficient;
    if (low > tightest.lower) std::tie(tightest.lower, lower) = std::pair(low, Origin{variable, -1, coefficient});
    if (high < tightest.upper) std::tie(tightest.upper, upper) = std::pair(high, Origin{variable, -1, coefficient});
  }
  if (const int implied = tightest_implied_[column]; implied >= 0 && most_[implied] * open_[implied] <= tightest.upper)
    std::tie(tightest.upper, upper) = std::pair(most_[implied] * open_[implied], Origin{-1, implied});
  // A row has a tolerance, which a bound that stands for it must have too.
  const double excess = tightest.lower - tightest.upper;
  if (excess > 0 && excess <= tolerance::near(tightest.lower, tolerance::primal_feasibility)) {
    if (lower.variable >= 0) tightest.lower = tightest.upper;
    if (upper.variable >= 0) tightest.upper = tightest.lower;
  }
  lp_.set_bounds(column, tightest);
}

void ScenarioLp::set_all(std::span<const Interval> bounds) {
  for (int column = 0; column < lp_.columns(); ++column) set_column(column, bounds);
  for (int variable = lp_.columns(); variable < std::ssize(structure_.in_lp); ++variable) {
    if (structure_.in_lp[variable] >= 0) lp_.set_bounds(structure_.in_lp[variable], bounds[variable]);
  }
}

void ScenarioLp::set_some(std::span<const Interval> bounds, std::span<const int> moved) {
  if (2 * moved.size() > bounds.size()) return set_all(bounds);
  for (const int variable : moved) {
    if (variable < lp_.columns() || structure_.in_lp[variable] < 0) {
      set_column(variable < lp_.columns() ? variable : structure_.bounded_column[variable], bounds);
    } else {
      lp_.set_bounds(structure_.in_lp[variable], bounds[variable]);
    }
  }
}

void ScenarioLp::clear_multipliers() {
  weights_.assign(structure_.in_lp.size(), 0);
  multipliers_.weights = weights_;
  multipliers_.implied_slopes.clear();
  multipliers_.implied_sum = 0;
}

void ScenarioLp::hand_back(int column, double weight) {
  const Origin& origin = origins_[column][weight > 0 ? 0 : 1];
  if (origin.implied < 0) {
    weights_[origin.variable >= 0 ? origin.variable : column] += weight / origin.coefficient;
    return;
  }
  const VariableBounds::ImpliedBound& bound = structure_.implied[origin.implied];
  multipliers_.implied_slopes.push_back({bound.opener, weight * most_[origin.implied] * bound.direction});
  multipliers_.implied_sum += weight * most_[origin.implied] * open_[origin.implied];
}

const Multipliers& ScenarioLp::spread(std::span<const double> weights) {
  if (structure_.is_empty()) {
    multipliers_.weights = weights;
    return multipliers_;
  }
  clear_multipliers();
  for (int column = 0; column < lp_.columns(); ++column) {
    if (weights[column] != 0) hand_back(column, weights[column]);
  }
  for (int variable = lp_.columns(); variable < std::ssize(weights_); ++variable) {
    if (structure_.in_lp[variable] >= 0) weights_[variable] = weights[structure_.in_lp[variable]];
  }
  return multipliers_;
}

void ScenarioLp::prove_infeasible(int max_proofs, const std::function<void(const Multipliers&)>& take) {
  if (const std::vector<double> proof = lp_.infeasibility_proof(); !proof.empty()) {
    for (const std::vector<double>& part : independent_proofs(lp_, proof, max_proofs)) take(spread(part));
    return;
  }
  std::vector<std::pair<double, int>> crossed;
  for (int column = 0; column < lp_.columns(); ++column) {
    const auto [lower, upper] = lp_.bounds(column);
    const auto& [below, above] = origins_[column];
    const bool is_one_source = below.variable == above.variable && above.implied < 0;
    if (lower > upper + tolerance::primal_feasibility && !is_one_source) crossed.emplace_back(upper - lower, column);
  }
  if (crossed.empty()) return take({});
  std::ranges::sort(crossed);
  crossed.resize(std::min<std::size_t>(crossed.size(), max_proofs));
  for (const auto& [overlap, column] : crossed) {
    clear_multipliers();
    hand_back(column, 1);
    hand_back(column, -1);
    take(multipliers_);
  }
}

}  // namespace mlv
