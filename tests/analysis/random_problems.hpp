#pragma once

// Tiny problems of every class, with their optima.

#include "compiler/problem/reformulations/variants.hpp"
#include "runtime/analysis/solve.hpp"
#include "tests/support/tiny_games.hpp"

namespace mlv::testing {

inline Problem random_interdiction(Draw& draw) {
  constexpr int items = 3;
  Problem problem{.deciders = Deciders::optimistic, .first_stage_size = items, .follower = {.sense = Sense::maximize}};
  problem.rows = {{.role = RowRole::first_stage, .upper = 1.0 * draw.between(2, 8)},
                  {.role = RowRole::second_stage, .upper = 1.0 * draw.between(5, 15)}};
  for (int column = 0; column < 2 * items; ++column) {
    problem.variables.push_back({"v" + std::to_string(column), 0, 1, true});
    problem.rows[column / items].terms.push_back({column, 1.0 * draw.between(1, 9)});
    if (column < items) continue;
    problem.follower.terms.push_back({column, 1.0 * draw.between(1, 9)});
    problem.rows.push_back({.role = RowRole::second_stage, .terms = {{column - items, 1}, {column, 1}}, .upper = 1});
  }
  problem.leader.terms = problem.follower.terms;
  return problem;
}

inline Problem random_problem(Draw& draw) {
  if (draw.chance(0.1)) return random_interdiction(draw);
  Problem problem = random_game(draw, {.widest = draw.one_of({1, 4}), .scenarios = draw.one_of({1, 1, 3})});
  const int kind = draw.between(0, 4);
  if (kind == 2) problem.deciders = Deciders::pessimistic;
  if (kind > 2) problem = without_follower(problem);
  for (int column = draw.one_of({0, 2, 4, 5, 5}); column < problem.size(); ++column)
    problem.variables[column].integer = false;
  return problem;
}

/// By brute force where all is integer. Otherwise it is the plain problem's, which a disguise must not change.
inline std::optional<double> optimum_of(const Problem& problem) {
  if (!std::ranges::all_of(problem.variables, &Variable::integer))
    return solve(problem, {.gap = 0, .threads = 1}).objective;
  const double listed = optimum_by_listing(problem);
  return listed < infinity ? std::optional(sign_of(problem.leader.sense) * listed) : std::nullopt;
}

}  // namespace mlv::testing
