#pragma once

#include <tuple>
#include <vector>

#include "mlv/problem.hpp"

/// What the scenarios do to a problem, for writers that must state a row or a number once for all of them.
namespace mlv {

/// Orders changes by where they act.
[[nodiscard]] inline auto place_of(const Change& change) {
  return std::tuple(change.row, change.target, change.column);
}

/// Each place at which a scenario differs from the core, in order, as a change to the core's own value.
[[nodiscard]] std::vector<Change> random_places(const Problem& problem);

/// A row's sides, over the core and all scenarios.
struct RowShape {
  bool has_lower = false;    ///< It is finite in at least one.
  bool has_upper = false;    ///< Likewise.
  bool is_equality = false;  ///< In all.
  bool has_random_side = false;
};

[[nodiscard]] std::vector<RowShape> row_shapes(const Problem& problem);

}  // namespace mlv
