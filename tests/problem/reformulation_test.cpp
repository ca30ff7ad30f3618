#include <doctest/doctest.h>

#include "compiler/problem/reformulations/centring.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/tiny_games.hpp"

namespace mlv {
namespace {

/// Doubles the first column of a point on the way back.
Reformulation halved(const Problem& problem) {
  Reformulation result = in_same_columns(problem, Relation::relaxation);
  result.back = [](Point point) { return Point{{2 * point.first_stage[0]}}; };
  result.forth = [](Point point) { return Point{{point.first_stage[0] / 2}}; };
  return result;
}

TEST_CASE("reformulations compose, and promise what the weaker does") {
  const Problem problem{.variables = {{"x", 1000, 1004}}, .first_stage_size = 1};
  const Reformulation first = centred(problem).value();
  const Reformulation both = composed_of(first, halved(*first.problem));
  CHECK(both.relation == Relation::relaxation);
  CHECK(both.forth({{1004}}).first_stage[0] == 2);
  CHECK(both.back({{1}}).first_stage[0] == 1002);
}

TEST_CASE("a centred problem gives each first decision its old cost") {
  int feasible = 0;
  for (const int seed : testing::seeds(30)) {
    testing::Draw draw(seed);
    Problem problem = testing::random_game(draw, {.widest = 2, .scenarios = 2});
    problem.variables[0].lower += 500;
    problem.variables[0].upper += 500;
    for (Row& row : problem.rows) {
      row.lower += 500 * coefficient_of(row.terms, 0);
      row.upper += 500 * coefficient_of(row.terms, 0);
    }
    const Reformulation moved = centred(problem).value();
    std::vector<double> values(problem.size());
    testing::for_each_point(*moved.problem, 0, problem.first_stage_size, values, [&] {
      std::vector<double> original = moved.back({{values[0], values[1]}}).first_stage;
      original.resize(problem.size());
      const double cost = testing::cost_by_listing(problem, original);
      CHECK(testing::cost_by_listing(*moved.problem, values) == cost);
      feasible += cost < infinity ? 1 : 0;
    });
  }
  CHECK(feasible > 20);
}

}  // namespace
}  // namespace mlv
