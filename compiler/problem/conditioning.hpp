#pragma once

#include <optional>
#include <vector>

#include "compiler/problem/checkpoint.hpp"
#include "mlv/problem.hpp"

namespace mlv {

/// Two terms of one row or objective whose sizes lie so far apart that floating point may lose the smaller.
struct Disparity {
  int row = -1;          ///< -1 in an objective.
  int large_column = 0;  ///< -1 where the row is tiny as a whole, and is compared with 1.
  int small_column = 0;  ///< -1 for a constant.
  double ratio = 1;
};

/// A cost may be so many times the objective's value before its rounding errors come near the default gap.
inline constexpr double widest_cost = 1e6;

/// Where a problem asks more than double precision can be trusted with. Terms are compared at their variables' natural
/// sizes, so a mere choice of units is no disparity.
struct Conditioning {
  std::vector<double> sizes;                ///< As natural_sizes.hpp defines them.
  std::optional<int> conditional_row;       ///< The first indicator constraint.
  std::optional<Disparity> row;             ///< The widest, such as a big M.
  std::optional<Disparity> follower_costs;  ///< Of a follower with an objective of its own.
  /// Whether the second stage has a disparity or a condition even once the first is fixed.
  bool is_second_stage_wide = false;
  /// The least and the greatest term of the leader's objective. No gap is taken of less than 1, so neither is below it.
  double least_cost = 1;
  double greatest_cost = 1;

  /// Whether floating point can be trusted with which points are feasible.
  [[nodiscard]] bool is_sound() const { return !conditional_row && !row && !follower_costs; }
  /// Whether some cost dwarfs another, so that floating point may lose the smaller.
  [[nodiscard]] bool has_penalties() const { return greatest_cost > widest_cost * least_cost; }
};

[[nodiscard]] Conditioning conditioning_of(const Problem& problem, const Checkpoint& checkpoint = {});

}  // namespace mlv
