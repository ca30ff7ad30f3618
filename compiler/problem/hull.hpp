#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "mlv/problem.hpp"

namespace mlv::presolve {

/// The least and the greatest of some numbers.
struct Range {
  double low = infinity;
  double high = -infinity;

  void add(double value) { *this = {std::min(low, value), std::max(high, value)}; }
  [[nodiscard]] Range times(double sign) const { return sign > 0 ? *this : Range{-high, -low}; }
  /// The larger of its finite ends, in size.
  [[nodiscard]] double magnitude() const {
    return std::max(std::isinf(low) ? 0 : std::abs(low), std::isinf(high) ? 0 : std::abs(high));
  }
};

/// The least product of a coefficient and a value from their ranges. 0 times infinity is 0.
[[nodiscard]] inline double least_product(Range coefficient, Range value) {
  const auto least = [&](double factor) { return factor == 0 ? 0 : factor * (factor > 0 ? value.low : value.high); };
  return std::min(least(coefficient.low), least(coefficient.high));
}
[[nodiscard]] inline double greatest_product(Range coefficient, Range value) {
  return -least_product(coefficient.times(-1), value);
}

struct RangeTerm {
  int column = 0;
  Range coefficient;
};

/// One side of a row, as  terms <= limit.
struct Inequality {
  int row = -1;
  double sign = 1;  ///< 1 for the row's upper side, and -1 for its lower, whose numbers are negated here.
  RowRole role = RowRole::first_stage;
  std::optional<Condition> condition;
  std::vector<RangeTerm> terms;
  Range limit;
};

/// A problem with each number replaced by its range over the scenarios. What holds for all numbers in those ranges
/// holds in every scenario.
struct Hull {
  std::vector<Range> lower;  ///< For each column.
  std::vector<Range> upper;
  std::vector<Range> leader_cost;  ///< To be minimised.
  std::vector<Range> follower_cost;
  Range leader_constant;
  std::vector<Inequality> inequalities;  ///< By row.
};

[[nodiscard]] Hull hull_of(const Problem& problem);

}  // namespace mlv::presolve
