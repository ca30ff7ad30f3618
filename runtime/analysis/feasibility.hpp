#pragma once

#include <functional>
#include <span>

#include "compiler/problem/checkpoint.hpp"
#include "compiler/problem/describe.hpp"
#include "mlv/diagnostic.hpp"

namespace mlv {

/// A check stops listing faults once it has this many.
inline constexpr std::size_t max_faults = 10;

/// How closely the points of one problem are checked.
struct Strictness {
  std::vector<double> sizes;  ///< As in Conditioning. Where it is empty, all are 1.
  double greatest_cost = 0;   ///< Of the leader's, where it dwarfs another; else 0.
  bool is_wide = false;       ///< Only rational arithmetic can tell whether a second decision is optimal.
  bool has_wide_follower = false;

  [[nodiscard]] double size_of(int column) const { return sizes.empty() ? 1 : sizes[column]; }
  /// For rows and bounds, at a point of this cost. It is less where breaking a row would spare a penalty.
  [[nodiscard]] double tolerance_at(double cost) const;
};

[[nodiscard]] Strictness strictness_for(const Problem& problem, const Checkpoint& checkpoint = {});

/// Whether a row has no condition, or one that the values meet.
[[nodiscard]] inline bool applies(const Row& row, std::span<const double> values) {
  return !row.condition || (values[row.condition->column] != 0) == row.condition->value;
}

/// The first stage's bounds, integrality and rows that its values break.
[[nodiscard]] Diagnostics first_stage_faults(const Problem& problem, std::span<const double> values,
                                             const Strictness& strictness = {}, double cost = 0);

/// The second stage's bounds, integrality and rows, coupling rows included, that values for all columns break in a
/// realised problem. `place` ends each message's first clause.
[[nodiscard]] Diagnostics second_stage_faults(const Problem& realised, std::span<const double> values,
                                              const Strictness& strictness, double cost,
                                              const std::function<std::string()>& place);

/// " in scenario 'name'", or nothing where the problem has just one.
[[nodiscard]] std::string in_scenario(const Problem& problem, int scenario);

}  // namespace mlv
