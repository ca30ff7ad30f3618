#pragma once

#include <functional>
#include <memory>

#include "mlv/problem.hpp"

namespace mlv {

/// How a reformulation stands to the problem that it came from. Each promises less than the one before.
enum class Relation : std::uint8_t {
  same,        ///< It has the same optimum, and its points map back at the same cost.
  relaxation,  ///< Its bounds hold, and its first decisions are worth trying.
  similar,     ///< Its first decisions are worth trying.
};

/// What a function from problem to problem returns: the new problem, with the ways between the points of the two.
struct Reformulation {
  using PointMap = std::function<Point(Point)>;

  std::shared_ptr<const Problem> problem;
  Relation relation = Relation::same;
  PointMap back = std::identity();  ///< To the original's point.
  /// From the original's point. A start has no second stage, and NaN where it has no value.
  PointMap forth = std::identity();
  double objective_noise = 0;  ///< How far rounding may put the objective off on the way back.
};

/// For a problem in the original's own columns, which must outlive the result.
[[nodiscard]] Reformulation in_same_columns(const Problem& problem, Relation relation = Relation::same);

/// `second` is a reformulation of the first's problem.
[[nodiscard]] Reformulation composed_of(const Reformulation& first, Reformulation second);

}  // namespace mlv
