#pragma once

// A tiny second stage's optimum by brute force. It reads a realised Problem, and uses no solver.

#include <array>
#include <cmath>
#include <span>

#include "tests/support/tiny_games.hpp"

namespace mlv::testing {

using Values = std::vector<double>;

inline constexpr double rounding = 1e-7;

inline bool is_same(double a, double b) { return a == b || std::abs(a - b) <= rounding; }

inline Values joined(Values first_stage, std::span<const double> decision) {
  first_stage.insert(first_stage.end(), decision.begin(), decision.end());
  return first_stage;
}

/// Whether values for all columns meet the second stage's bounds, integrality and rows.
inline bool is_feasible(const Problem& realised, const Values& values) {
  if (std::ssize(values) != realised.size()) return false;
  for (int column = realised.first_stage_size; column < realised.size(); ++column) {
    const Variable& variable = realised.variables[column];
    const double value = values[column];
    if (value < variable.lower - 1e-9 || value > variable.upper + 1e-9) return false;
    if (variable.integer && value != std::rint(value)) return false;
  }
  return meets(realised, RowRole::second_stage, values);
}

/// What the follower minimises, without the terms that it cannot change.
inline double follower_cost(const Problem& realised, const Values& values) {
  double cost = 0;
  for (const auto& [column, coefficient] : realised.follower.terms)
    cost += column < realised.first_stage_size ? 0 : coefficient * values[column];
  return sign_of(realised.follower.sense) * cost;
}

inline double leader_cost(const Problem& realised, const Values& values) {
  return sign_of(realised.leader.sense) * (dot(realised.leader.terms, values) + realised.leader.constant);
}

/// The least cost over the last two columns, which are continuous: it lies where two bounds or rows meet.
inline double least_at_vertices(const Problem& realised, Values values) {
  const int u = realised.size() - 2;
  const int v = u + 1;
  values[u] = values[v] = 0;
  std::vector<std::array<double, 3>> lines;
  const auto add = [&](double a, double b, double lower, double upper) {
    for (const double side : {lower, upper}) {
      if (std::isfinite(side)) lines.push_back({a, b, side});
    }
  };
  add(1, 0, realised.variables[u].lower, realised.variables[u].upper);
  add(0, 1, realised.variables[v].lower, realised.variables[v].upper);
  for (const Row& row : realised.rows) {
    const double taken = dot(row.terms, values);
    if (row.role == RowRole::second_stage)
      add(coefficient_of(row.terms, u), coefficient_of(row.terms, v), row.lower - taken, row.upper - taken);
  }
  double least = infinity;
  for (std::size_t one = 0; one < lines.size(); ++one) {
    for (std::size_t other = 0; other < one; ++other) {
      const auto [a, b, e] = lines[one];
      const auto [c, d, f] = lines[other];
      const double determinant = a * d - b * c;
      if (determinant == 0) continue;
      values[u] = (e * d - b * f) / determinant;
      values[v] = (a * f - e * c) / determinant;
      if (is_feasible(realised, values)) least = std::min(least, follower_cost(realised, values));
    }
  }
  return least;
}

/// The value function at a first decision. All second-stage columns are integer, or all but the last two.
inline double value_by_listing(const Problem& realised, Values values) {
  const bool is_mixed = !realised.variables.back().integer;
  values.resize(realised.size());
  double least = infinity;
  for_each_point(realised, realised.first_stage_size, realised.size() - (is_mixed ? 2 : 0), values, [&] {
    if (is_mixed) {
      least = std::min(least, least_at_vertices(realised, values));
    } else if (meets(realised, RowRole::second_stage, values)) {
      least = std::min(least, follower_cost(realised, values));
    }
  });
  return least;
}

inline Values values_by_listing(const Problem& realised, const std::vector<Values>& first_decisions) {
  Values all;
  all.reserve(first_decisions.size());
  for (const Values& first_stage : first_decisions) all.push_back(value_by_listing(realised, first_stage));
  return all;
}

}  // namespace mlv::testing
