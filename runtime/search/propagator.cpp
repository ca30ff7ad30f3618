#include "runtime/search/propagator.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/tolerances.hpp"

namespace mlv {

inline void Propagator::Sum::add(double product, int times) {
  if (std::abs(product) > tolerance::max_activity) {
    open += times;
  } else {
    finite += times * product;
  }
}

Propagator::Propagator(const Relaxation& relaxation)
    : relaxation_(relaxation), columns_(relaxation.columns()), rows_(relaxation.program.rows.size()) {
  for (int variable = 0; variable < relaxation.variables(); ++variable) bounds_.push_back(relaxation.bounds(variable));
  for (int row = 0; row < std::ssize(rows_); ++row) {
    for (const auto& [column, coefficient] : relaxation.program.rows[row].terms) {
      if (coefficient == 0) continue;
      columns_[column].push_back({row, coefficient});
      const double width = std::abs(coefficient) * (bounds_[column].upper - bounds_[column].lower);
      if (relaxation.step[column] > 0) rows_[row].widest = std::max(rows_[row].widest, width);
    }
    recompute(row);
    enqueue(row);
  }
}

void Propagator::recompute(int row) {
  Sum least;
  Sum greatest;
  for (const auto& [column, coefficient] : relaxation_.program.rows[row].terms) {
    if (coefficient == 0) continue;
    least.add(coefficient * (coefficient > 0 ? bounds_[column].lower : bounds_[column].upper), 1);
    greatest.add(coefficient * (coefficient > 0 ? bounds_[column].upper : bounds_[column].lower), 1);
  }
  rows_[row].least = least;
  rows_[row].greatest = greatest;
}

inline void Propagator::enqueue(int row) {
  if (rows_[row].queued) return;
  rows_[row].queued = true;
  queue_.push_back(row);
}

void Propagator::move_column(int column, Interval bounds) {
  const auto move = [&](double from, double to, bool is_lower) {
    if (from == to) return;
    for (const auto& [row, coefficient] : columns_[column]) {
      const bool in_least = (coefficient > 0) == is_lower;
      Sum& sum = in_least ? rows_[row].least : rows_[row].greatest;
      sum.add(coefficient * from, -1);
      sum.add(coefficient * to, 1);
      const Interval sides = bounds_[relaxation_.columns() + row];
      if (in_least ? sides.upper < infinity : sides.lower > -infinity) enqueue(row);
    }
  };
  move(bounds_[column].lower, bounds.lower, true);
  move(bounds_[column].upper, bounds.upper, false);
  bounds_[column] = bounds;
  ++moves_;
}

void Propagator::follow(const LpSolver& lp) {
  for (int variable = 0; variable < relaxation_.variables(); ++variable) {
    const Interval bounds = lp.bounds(variable);
    if (bounds == bounds_[variable]) continue;
    if (variable < relaxation_.columns()) {
      move_column(variable, bounds);
    } else {
      bounds_[variable] = bounds;
      enqueue(variable - relaxation_.columns());
    }
  }
  if (moves_ < 20L * relaxation_.columns()) return;
  moves_ = 0;  // Rounding errors must not pile up.
  for (int row = 0; row < std::ssize(rows_); ++row) recompute(row);
}

void Propagator::adopt(const LpSolver& lp) {
  follow(lp);
  for (const int row : queue_) rows_[row].queued = false;
  queue_.clear();
}

bool Propagator::may_deduce(int row) const {
  const Activity& activity = rows_[row];
  const Interval sides = bounds_[relaxation_.columns() + row];
  const auto is_near = [&](const Sum& sum, double room) {
    return room < infinity && (sum.open == 1 || (sum.open == 0 && room < activity.widest));
  };
  return is_near(activity.least, sides.upper - activity.least.finite) ||
         is_near(activity.greatest, activity.greatest.finite - sides.lower);
}

bool Propagator::deduce(int row, LpSolver& lp) {
  const Interval sides = bounds_[relaxation_.columns() + row];
  for (const double sign : {1.0, -1.0}) {
    // Each side reads: sign * activity <= limit.
    const double limit = sign > 0 ? sides.upper : -sides.lower;
    const Sum sum = sign > 0 ? rows_[row].least : rows_[row].greatest;
    if (limit == infinity || sum.open > 1) continue;
    const double room =
        limit - sign * sum.finite + tolerance::wide_margin + tolerance::primal_feasibility * std::abs(sum.finite);
    if (sum.open == 0 && room < 0) return false;
    for (const auto& [column, coefficient] : relaxation_.program.rows[row].terms) {
      Interval bounds = bounds_[column];
      if (sum.open == 0 && !(std::abs(coefficient) * (bounds.upper - bounds.lower) > room)) continue;
      if (relaxation_.step[column] == 0 || coefficient == 0) continue;
      const double slope = sign * coefficient;
      const double own = slope * (slope > 0 ? bounds.lower : bounds.upper);
      if (sum.open == 1 && std::abs(own) <= tolerance::max_activity) continue;
      const double reach = (sum.open == 1 ? room : room + own) / slope;
      if (std::abs(reach) > tolerance::max_activity) continue;
      if (slope > 0) bounds.upper = std::min(bounds.upper, std::floor(reach + tolerance::integrality));
      if (slope < 0) bounds.lower = std::max(bounds.lower, std::ceil(reach - tolerance::integrality));
      if (bounds.lower > bounds.upper) return false;
      lp.set_bounds(column, bounds);
      move_column(column, bounds);
    }
  }
  return true;
}

bool Propagator::propagate(LpSolver& lp) {
  follow(lp);
  // Two rows can push a bound along for ever, one step at a time.
  const std::size_t most = 8 * rows_.size() + 20;
  bool feasible = true;
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const int row = queue_[next];
    rows_[row].queued = false;
    if (feasible && next < most && may_deduce(row)) feasible = deduce(row, lp);
  }
  queue_.clear();
  return feasible;
}

Interval Propagator::range(int variable) const {
  Interval range = bounds_[variable];
  if (variable < relaxation_.columns()) return range;
  const Activity& activity = rows_[variable - relaxation_.columns()];
  if (activity.least.open == 0) range.lower = std::max(range.lower, activity.least.finite);
  if (activity.greatest.open == 0) range.upper = std::min(range.upper, activity.greatest.finite);
  return range;
}

}  // namespace mlv
