#pragma once

// Tiny all-integer problems, and their optima by listing every point.

#include <algorithm>
#include <functional>
#include <string>

#include "compiler/problem/realise.hpp"
#include "compiler/problem/structure.hpp"
#include "tests/support/draw.hpp"

namespace mlv::testing {

struct GameShape {
  int leaders = 2;
  int followers = 3;
  int widest = 4;  ///< Range of a variable.
  int spread = 9;  ///< Of the coefficients.
  double unit = 1;
  int scenarios = 1;
};

inline std::vector<Term> random_terms(Draw& draw, const GameShape& shape, int from, int to) {
  std::vector<Term> terms;
  for (int column = from; column < to; ++column) {
    if (draw.chance(0.85)) terms.push_back({column, draw.between(-shape.spread, shape.spread) * shape.unit});
  }
  normalise(terms);
  return terms;
}

inline Problem random_game(Draw& draw, const GameShape& shape) {
  Problem problem{.deciders = Deciders::optimistic, .first_stage_size = shape.leaders};
  const int size = shape.leaders + shape.followers;
  std::vector<double> through;
  for (int column = 0; column < size; ++column) {
    const int low = shape.widest == 1 ? 0 : draw.between(-1, 1);
    const int high = low + draw.between(1, shape.widest);
    problem.variables.push_back({"v" + std::to_string(column), 1.0 * low, 1.0 * high, true});
    through.push_back(draw.between(low, high));
  }
  const auto add_rows = [&](int count, RowRole role) {
    for (; count > 0; --count) {
      Row row{.role = role, .terms = random_terms(draw, shape, 0, role == RowRole::first_stage ? shape.leaders : size)};
      const int kind = draw.between(0, 14);
      const double slack = kind == 7 ? 0 : draw.between(0, 2 * shape.spread) * shape.unit;
      if (kind <= 8) row.upper = dot(row.terms, through) + slack;
      if (kind >= 7) row.lower = dot(row.terms, through) - slack;
      problem.rows.push_back(row);
    }
  };
  add_rows(draw.between(1, 4), RowRole::second_stage);
  add_rows(draw.between(0, 1), RowRole::first_stage);
  add_rows(draw.between(0, 2) / 2, RowRole::coupling);
  problem.leader = {"", draw.one_of({Sense::minimize, Sense::maximize}), random_terms(draw, shape, 0, size), 3};
  problem.follower = {"", draw.one_of({Sense::minimize, Sense::maximize}), random_terms(draw, shape, 0, size), 1};
  problem.scenarios.assign(shape.scenarios, {"", 1.0 / shape.scenarios, {}});
  for (int k = 0; k < shape.scenarios; ++k) {
    Scenario& scenario = problem.scenarios[k];
    scenario.name = "s" + std::to_string(k);
    for (Change change :
         {Change{Change::Target::row_upper, 0}, Change{Change::Target::coefficient, 0, draw.between(0, size - 1)},
          Change{Change::Target::follower_cost, -1, size - 1}, Change{Change::Target::variable_upper, -1, size - 1}}) {
      change.value = core_value(problem, change) + draw.between(0, 2);
      if (k > 0 && draw.chance(0.5)) scenario.changes.push_back(change);
    }
  }
  return problem;
}

/// Visits every integer assignment of the columns in [from, to).
inline void for_each_point(const Problem& problem, int from, int to, std::vector<double>& values,
                           const std::function<void()>& visit) {
  if (from == to) return visit();
  for (int value = problem.variables[from].lower; value <= problem.variables[from].upper; ++value) {
    values[from] = value;
    for_each_point(problem, from + 1, to, values, visit);
  }
}

inline bool meets(const Problem& problem, RowRole role, const std::vector<double>& values) {
  return std::ranges::all_of(problem.rows, [&](const Row& row) {
    const double activity = dot(row.terms, values);
    return row.role != role || (activity >= row.lower - 1e-9 && activity <= row.upper + 1e-9);
  });
}

/// Every optimal reaction to the first decision in `values`, as values for all columns of a realised problem.
inline std::vector<std::vector<double>> optimal_reactions(const Problem& realised, std::vector<double> values) {
  std::vector<std::vector<double>> reactions;
  double best = infinity;
  for_each_point(realised, realised.first_stage_size, realised.size(), values, [&] {
    const double value = sign_of(realised.follower.sense) * dot(realised.follower.terms, values);
    if (value > best + 1e-9 || !meets(realised, RowRole::second_stage, values)) return;
    if (value < best - 1e-9) reactions.clear();
    best = value;
    reactions.push_back(values);
  });
  return reactions;
}

/// The expected cost of the first decision in `values`, as one to minimise; infinite where it is infeasible.
inline double cost_by_listing(const Problem& problem, const std::vector<double>& values) {
  if (!meets(problem, RowRole::first_stage, values)) return infinity;
  double total = 0;
  for (const Scenario& scenario : problem.scenarios) {
    const Problem realised = realise(problem, scenario);
    std::vector<double> costs;
    for (const std::vector<double>& reaction : optimal_reactions(realised, values)) {
      const double cost =
          sign_of(problem.leader.sense) * (dot(realised.leader.terms, reaction) + realised.leader.constant);
      costs.push_back(meets(realised, RowRole::coupling, reaction) ? cost : infinity);
    }
    if (costs.empty()) return infinity;
    total += scenario.probability *
             (problem.deciders == Deciders::pessimistic ? std::ranges::max(costs) : std::ranges::min(costs));
  }
  return total;
}

/// The least such cost.
inline double optimum_by_listing(const Problem& problem) {
  double best = infinity;
  std::vector<double> values(problem.size());
  for_each_point(problem, 0, problem.first_stage_size, values,
                 [&] { best = std::min(best, cost_by_listing(problem, values)); });
  return best;
}

}  // namespace mlv::testing
