#pragma once

#include <vector>

#include "compiler/problem/checkpoint.hpp"
#include "mlv/problem.hpp"

namespace mlv {

/// Says which part each column and each row belongs to; -1 stands for none.
struct Partition {
  int parts = 0;
  std::vector<int> of_column;
  std::vector<int> of_row;
};

/// The finest partition in which no row, condition or helper's definition joins two parts, in any scenario. The columns
/// that are `left_out` join nothing and are in no part. A row without another column is in the first part.
[[nodiscard]] Partition independent_parts(const Problem& problem, const std::vector<bool>& left_out = {});

struct Part {
  Problem problem;
  std::vector<int> columns;  ///< For each of its columns, that of the whole.

  /// Its values within a point of the whole, which may lack the second stage.
  [[nodiscard]] Point within(const Point& whole) const;
  /// Writes its values into a point of the whole.
  void put(const Point& own, Point& whole) const;
};

/// The problem of each part, with all scenarios. A column in no part counts as 0, and must be in no condition or
/// definition. The objectives' constants go to the first part.
[[nodiscard]] std::vector<Part> split(const Problem& problem, const Partition& partition,
                                      const Checkpoint& checkpoint = {});

/// The point with 0 for each variable in each scenario.
[[nodiscard]] Point origin_of(const Problem& problem);

}  // namespace mlv
