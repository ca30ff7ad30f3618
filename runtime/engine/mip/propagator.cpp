#include "runtime/engine/mip/propagator.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv::mip {

Propagator::Propagator(const LinearProgram& program)
    : program_(program),
      objective_{sparse(program.cost)},
      lower_(program.lower),
      upper_(program.upper),
      rows_of_(program.columns()),
      is_queued_(program.rows.size() + 1) {
  for (int column = 0; column < program.columns(); ++column) {
    if (program.integer[column] != 0) integers_.push_back(column);
  }
  for (int index = 0; index < std::ssize(is_queued_); ++index) {
    enqueue(index);
    if (std::ssize(row(index).terms) > threshold::propagated_terms) continue;
    for (const Term& term : row(index).terms) rows_of_[term.column].push_back(index);
  }
}

const Constraint& Propagator::row(int index) const {
  return index < std::ssize(program_.rows) ? program_.rows[index] : objective_;
}

void Propagator::enqueue(int index) {
  if (is_queued_[index] != 0) return;
  is_queued_[index] = 1;
  queue_.push_back(index);
}

void Propagator::clear_queue() {
  for (const int index : queue_) is_queued_[index] = 0;
  queue_.clear();
}

void Propagator::set_cutoff(double cutoff) {
  objective_.upper = cutoff;
  enqueue(static_cast<int>(program_.rows.size()));
}

bool Propagator::restrict(const BoundChange& change) {
  const int column = change.column;
  const Interval narrow{std::max(lower_[column], change.bounds.lower), std::min(upper_[column], change.bounds.upper)};
  if (narrow.lower > narrow.upper) return false;
  if (narrow == bounds(column)) return true;
  trail_.push_back({column, bounds(column)});
  lower_[column] = narrow.lower;
  upper_[column] = narrow.upper;
  for (const int index : rows_of_[column]) enqueue(index);
  return true;
}

bool Propagator::imply(int column, double bound, bool is_upper) {
  if (std::abs(bound) > tolerance::max_activity) return true;
  // Mirrored, so that the bound is an upper one.
  const double sign = is_upper ? 1 : -1;
  const double least = is_upper ? lower_[column] : -upper_[column];
  const double most = is_upper ? upper_[column] : -lower_[column];
  double limit = sign * bound;
  if (program_.integer[column] != 0) {
    limit = std::floor(limit + tolerance::integrality);
  } else {
    const double range = std::isfinite(most - least) ? most - least : std::abs(limit);
    if (most - limit <= threshold::propagation_gain * range + tolerance::wide_margin) return true;
    limit = std::max(limit, least);
  }
  return restrict({column, is_upper ? Interval{-infinity, limit} : Interval{-limit, infinity}});
}

/// For the row  sign * terms <= side.
bool Propagator::propagate_side(std::span<const Term> terms, double sign, double side) {
  if (side == infinity) return true;
  double least = 0;
  double size = std::abs(side);
  double widest = 0;
  int unbounded = 0;
  for (const auto& [column, coefficient] : terms) {
    if (coefficient == 0) continue;
    const double product = sign * coefficient * (sign * coefficient > 0 ? lower_[column] : upper_[column]);
    widest = std::max(widest, std::abs(coefficient) * (upper_[column] - lower_[column]));
    if (std::isinf(product)) {
      if (++unbounded > 1) return true;
    } else {
      least += product;
      size += std::abs(product);
    }
  }
  double room = side - least + tolerance::cancellation * size;
  if (unbounded == 0) {
    if (room < -tolerance::active) return false;
    room = std::max(room, 0.0);
    if (room >= widest) return true;
  }
  for (const auto& [column, coefficient] : terms) {
    const double slope = sign * coefficient;
    const double from = slope > 0 ? lower_[column] : upper_[column];
    if (slope == 0 || std::isinf(from) != (unbounded == 1)) continue;
    if (unbounded == 0 && room >= std::abs(slope) * (upper_[column] - lower_[column])) continue;
    if (!imply(column, (unbounded == 0 ? from : 0) + room / slope, slope > 0)) return false;
  }
  return true;
}

bool Propagator::propagate() {
  // Bounds can creep round a cycle of rows for ever.
  const std::size_t most_visits = threshold::propagation_passes * is_queued_.size();
  bool is_feasible = true;
  for (std::size_t next = 0; is_feasible && next < std::min(queue_.size(), most_visits); ++next) {
    const int index = queue_[next];
    const Constraint& constraint = row(index);
    is_feasible = propagate_side(constraint.terms, 1, constraint.upper) &&
                  propagate_side(constraint.terms, -1, -constraint.lower);
    is_queued_[index] = 0;
  }
  clear_queue();
  return is_feasible;
}

void Propagator::undo(std::size_t length) {
  for (; trail_.size() > length; trail_.pop_back()) {
    lower_[trail_.back().column] = trail_.back().bounds.lower;
    upper_[trail_.back().column] = trail_.back().bounds.upper;
  }
  clear_queue();
}

void Propagator::impose_on(LpSolver& lp) const {
  for (const int column : integers_) lp.set_bounds(column, bounds(column));
}

}  // namespace mlv::mip
