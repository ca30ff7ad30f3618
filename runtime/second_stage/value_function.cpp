#include "runtime/second_stage/value_function.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace mlv {

std::size_t NumbersHash::operator()(const std::vector<double>& numbers) const {
  std::uint64_t hash = 0;
  for (const double number : numbers) {
    // Adding 0 turns -0 into +0.
    hash = (std::rotl(hash, 23) ^ std::bit_cast<std::uint64_t>(number + 0.0)) * 0x9E3779B97F4A7C15ULL;
    hash ^= hash >> 32;
  }
  return hash;
}

void ValueFunction::forget() {
  if (!cache_.empty()) cache_.clear();
  cached_numbers_ = 0;
}

void ValueFunction::set_columns(std::span<const Interval> bounds, std::span<const double> costs) {
  for (int column = 0; column < solver_.columns(); ++column) {
    if (bounds[column] == solver_.relaxation().bounds(column)) continue;
    solver_.set_bounds(column, bounds[column]);
    forget();
  }
  if (std::ranges::equal(costs, solver_.relaxation().costs())) return;
  solver_.set_costs(costs);
  forget();
}

void ValueFunction::set_coefficient(int row, Term term) {
  solver_.set_coefficient(row, term);
  forget();
}

void ValueFunction::set_rows(std::span<const Interval> rows) {
  for (int row = 0; row < std::ssize(rows); ++row) solver_.set_bounds(solver_.columns() + row, rows[row]);
}

const ValueFunction::Value& ValueFunction::at(std::span<const Interval> rows) {
  set_rows(rows);
  // The solver has rounded the bounds where it can, so that more right-hand sides meet in one key.
  key_.clear();
  for (int row = 0; row < std::ssize(rows); ++row) {
    const Interval bounds = solver_.relaxation().bounds(solver_.columns() + row);
    key_.push_back(bounds.lower);
    key_.push_back(bounds.upper);
  }
  if (const auto known = cache_.find(key_); known != cache_.end()) return known->second;
  ++solves_;
  const MilpResult& result = solver_.solve();
  Value value{result.objective, result.status == MilpStatus::optimal ? result.point : std::vector<double>{}};
  if (cached_numbers_ > capacity_) forget();
  cached_numbers_ += key_.size() + value.reaction.size() + 16;
  return cache_.emplace(key_, std::move(value)).first->second;
}

const MilpResult& ValueFunction::search(std::span<const Interval> rows, const MilpLimits& limits) {
  set_rows(rows);
  ++solves_;
  return solver_.solve(limits);
}

}  // namespace mlv
