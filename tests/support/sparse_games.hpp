#pragma once

// Tiny all-integer problems with the structure that presolve and the search for independent parts look for.

#include <cmath>

#include "compiler/problem/reformulations/variants.hpp"
#include "tests/support/tiny_games.hpp"

namespace mlv::testing {

/// Of each class in turn, with few terms, with ties, and with rows that are multiples of each other.
inline Problem sparse_game(Draw& draw, int seed) {
  Problem problem = random_game(draw, {.leaders = draw.between(1, 3),
                                       .followers = draw.between(2, 3),
                                       .widest = draw.one_of({1, 2, 3}),
                                       .spread = draw.one_of({1, 2, 6}),
                                       .scenarios = draw.one_of({1, 1, 3})});
  const double thinning = draw.one_of({0.2, 0.5});
  for (Row& row : problem.rows) std::erase_if(row.terms, [&](const Term&) { return draw.chance(thinning); });
  for (Objective* objective : {&problem.leader, &problem.follower})
    std::erase_if(objective->terms, [&](const Term&) { return draw.chance(0.2); });
  if (draw.chance(0.4)) {
    Row twin = problem.rows[draw.between(0, static_cast<int>(problem.rows.size()) - 1)];
    const double factor = draw.one_of({1.0, 2.0, -3.0});
    for (Term& term : twin.terms) term.coefficient *= factor;
    twin.lower = factor * (twin.lower + draw.between(-1, 1));
    twin.upper = factor * (twin.upper + draw.between(-1, 1));
    if (factor < 0) std::swap(twin.lower, twin.upper);
    if (twin.role == RowRole::second_stage && draw.chance(0.3)) twin.role = RowRole::coupling;
    problem.rows.push_back(twin);
  }
  for (Scenario& scenario : problem.scenarios) {
    if (problem.scenarios.size() > 1 && draw.chance(0.3)) {
      scenario.changes.push_back(
          {Change::Target::leader_cost, -1, draw.between(0, problem.size() - 1), 1.0 * draw.between(-3, 3)});
    }
    if (draw.chance(0.2)) scenario.changes.push_back({Change::Target::leader_constant, -1, -1, 7});
  }
  if (seed % 3 == 1) problem.deciders = Deciders::pessimistic;
  return seed % 3 == 2 ? without_follower(problem) : problem;
}

inline bool is_same_cost(double found, double wanted) {
  return found == wanted ||
         std::abs(found - wanted) <= 1e-6 * std::max(1.0, std::min(std::abs(found), std::abs(wanted)));
}

}  // namespace mlv::testing
