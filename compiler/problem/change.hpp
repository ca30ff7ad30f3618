#pragma once

#include <span>
#include <vector>

#include "mlv/problem.hpp"

// How a scenario differs from the core.
namespace mlv {

/// What a change to some target needs to name its place.
struct TargetShape {
  bool has_row = false;
  bool has_variable = false;
  double unbounded = 0;  ///< The infinity that stands for no bound; 0 where the value is no bound.
};

[[nodiscard]] constexpr TargetShape shape_of(Change::Target target) {
  using Target = Change::Target;
  switch (target) {
    case Target::coefficient: return {true, true};
    case Target::row_lower: return {true, false, -infinity};
    case Target::row_upper: return {true, false, infinity};
    case Target::variable_lower: return {false, true, -infinity};
    case Target::variable_upper: return {false, true, infinity};
    case Target::leader_cost:
    case Target::follower_cost: return {false, true};
    case Target::leader_constant:
    case Target::follower_constant: break;
  }
  return {};
}

[[nodiscard]] constexpr bool is_of_objective(const Change& change) {
  return change.target >= Change::Target::leader_cost;
}

/// Whether a change lets a binary column take a value other than 0 and 1.
[[nodiscard]] constexpr bool widens_binary(const Change& change) {
  return (change.target == Change::Target::variable_lower && change.value <= -1) ||
         (change.target == Change::Target::variable_upper && change.value >= 2);
}

/// Makes a change of a coefficient or a side to a copy of its row.
void apply(const Change& change, Row& row);

inline void add_difference(std::vector<Change>& changes, Change change, double core_value) {
  if (change.value != core_value) changes.push_back(change);
}

/// Both lists are sorted by column.
void add_differences(std::vector<Change>& changes, Change::Target target, int row, std::span<const Term> terms,
                     std::span<const Term> core_terms);

}  // namespace mlv
