#pragma once

// Variations on tiny games, and first decisions at which to look at them.

#include "tests/support/tiny_games.hpp"

namespace mlv::testing {

inline Problem with_two_continuous_columns(Problem problem) {
  for (const int back : {1, 2}) problem.variables[problem.size() - back].integer = false;
  return problem;
}

/// Replaces the scenarios by ones of unequal probability, with changes of every kind.
inline Problem with_random_scenarios(Draw& draw, Problem problem, int count) {
  using Target = Change::Target;
  problem.scenarios.clear();
  for (int index = 0; index < count; ++index) {
    const auto any_column = [&] { return draw.between(0, problem.size() - 1); };
    const auto own_column = [&] { return draw.between(problem.first_stage_size, problem.size() - 1); };
    std::vector<Change> places{{Target::variable_lower, -1, own_column()},
                               {Target::variable_upper, -1, own_column()},
                               {Target::leader_cost, -1, any_column()},
                               {Target::follower_cost, -1, any_column()},
                               {Target::leader_constant},
                               {Target::follower_constant}};
    for (int row = 0; row < std::ssize(problem.rows); ++row) {
      if (problem.rows[row].role == RowRole::first_stage) continue;
      places.insert(places.end(),
                    {{Target::coefficient, row, any_column()}, {Target::row_lower, row}, {Target::row_upper, row}});
    }
    Scenario scenario{"s" + std::to_string(index), 2.0 * (index + 1) / (count * (count + 1))};
    for (Change change : places) {
      const bool is_lower = change.target == Target::variable_lower || change.target == Target::row_lower;
      change.value = core_value(problem, change) + (is_lower ? -1 : 1) * draw.between(1, 2);
      if (std::isfinite(change.value) && draw.chance(0.3)) scenario.changes.push_back(change);
    }
    problem.scenarios.push_back(scenario);
  }
  return problem;
}

/// Every whole first decision within the bounds, and so many between them, in random order.
inline std::vector<std::vector<double>> first_decisions(Draw& draw, const Problem& problem, int fractional = 0) {
  std::vector<std::vector<double>> all;
  std::vector<double> values(problem.first_stage_size);
  for_each_point(problem, 0, problem.first_stage_size, values, [&] { all.push_back(values); });
  for (int index = 0; index < fractional; ++index) {
    values = all[draw.between(0, static_cast<int>(all.size()) - 1)];
    for (double& value : values) value += draw.between(-3, 3) / 8.0;
    all.push_back(values);
  }
  for (int index = 1; index < std::ssize(all); ++index) std::swap(all[index], all[draw.between(0, index)]);
  return all;
}

}  // namespace mlv::testing
