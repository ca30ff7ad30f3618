#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <vector>

#include "compiler/problem/checkpoint.hpp"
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

/// The range of each number of a problem over its scenarios.
class ScenarioRanges {
 public:
  explicit ScenarioRanges(const Problem& problem);

  /// Of a side, a bound or a constant, which is `core` in the core. The index is its row or column, or else 0.
  [[nodiscard]] Range of(Change::Target target, int index, double core) const;
  /// The leader's or the follower's costs, as ones to minimise.
  [[nodiscard]] std::vector<Range> costs(Change::Target target) const;
  /// The random ones come last.
  void append_terms(int row, std::vector<RangeTerm>& terms) const;

 private:
  /// The values that the scenarios give one place.
  struct Values {
    Range range;
    std::size_t count = 0;

    /// The core's value counts unless every scenario replaces it.
    [[nodiscard]] Range with_core(double core, std::size_t scenarios) const;
  };

  const Problem& problem_;
  std::vector<std::map<int, Values>> coefficients_;  ///< By row and column.
  /// By target and index.
  std::array<std::vector<Values>, static_cast<int>(Change::Target::follower_constant) + 1> others_;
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

[[nodiscard]] Hull hull_of(const Problem& problem, const Checkpoint& checkpoint = {});

}  // namespace mlv::presolve
