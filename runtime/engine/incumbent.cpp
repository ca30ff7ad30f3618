#include "runtime/engine/incumbent.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runtime/engine/coin/convert.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {

bool Incumbent::offer(std::span<const double> values) {
  std::vector<double> point(values.begin(), values.end());
  for (int column = 0; column < program_.columns(); ++column) {
    if (program_.integer[column] != 0) point[column] = std::rint(point[column]);
    const Interval bounds{program_.lower[column], program_.upper[column]};
    point[column] = without_nudge(std::clamp(point[column], bounds.lower, bounds.upper), bounds, program_.cost[column]);
  }
  const bool feasible = std::ranges::all_of(program_.rows, [&](const Constraint& row) {
    return holds(row.terms, {row.lower, row.upper}, point, tolerance::feasibility);
  });
  if (!feasible && !repair(point)) return false;
  const double objective = std::inner_product(point.begin(), point.end(), program_.cost.begin(), 0.0);
  if (objective >= result_.objective || objective > limits_.cutoff) return false;
  result_.objective = objective;
  result_.point = std::move(point);
  if (limits_.on_point) limits_.on_point(objective, result_.point);
  return true;
}

void Incumbent::take_claim(double objective, std::span<const double> values) {
  if (objective >= least_claim_) return;
  least_claim_ = objective;
  offer(values);
}

void Incumbent::raise_bound(double bound) {
  bound = std::min({bound, result_.objective, limits_.cutoff});
  if (std::isfinite(bound)) result_.bound = std::max(result_.bound, bound);
  if (limits_.on_progress) limits_.on_progress(result_.bound, result_.nodes);
}

bool Incumbent::was_misled() const {
  return least_claim_ + tolerance::near(least_claim_, tolerance::verification) <
         std::min(result_.objective, limits_.cutoff);
}

bool Incumbent::repair(std::vector<double>& point) const {
  LpSolver lp(program_, stop_);
  for (int column = 0; column < program_.columns(); ++column) {
    if (program_.integer[column] != 0) lp.set_bounds(column, {point[column], point[column]});
  }
  if (lp.solve() != LpStatus::optimal) return false;
  for (int column = 0; column < program_.columns(); ++column) {
    if (program_.integer[column] == 0) point[column] = lp.point()[column];
  }
  return true;
}

}  // namespace mlv
