#include "runtime/analysis/verify.hpp"

#include <doctest/doctest.h>

#include "runtime/analysis/evaluate.hpp"
#include "runtime/analysis/solve.hpp"
#include "tests/support/tiny_games.hpp"

namespace mlv::testing {
namespace {

TEST_CASE("verification passes exactly the bilevel-feasible points") {
  int passed = 0;
  for (int seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    Draw draw(seed);
    const Problem problem = random_game(draw, {.leaders = 1, .followers = 2, .widest = 3, .unit = 0.1});
    std::vector<double> values(problem.size());
    for_each_point(problem, 0, problem.size(), values, [&] {
      const auto reactions = optimal_reactions(problem, values);
      const bool wanted = std::ranges::find(reactions, values) != reactions.end() &&
                          meets(problem, RowRole::first_stage, values) && meets(problem, RowRole::coupling, values);
      CHECK(verify(problem, {{values[0]}, {{values[1], values[2]}}}).faults.empty() == wanted);
      passed += wanted;
    });
  }
  CHECK(passed > 30);
}

TEST_CASE("evaluation agrees with brute force, for optimists and pessimists") {
  int feasible = 0;
  for (int seed = 0; seed < 80; ++seed) {
    CAPTURE(seed);
    Draw draw(seed);
    Problem problem = random_game(draw, {.leaders = 1, .spread = 2, .scenarios = draw.one_of({1, 2})});
    problem.deciders = draw.one_of({Deciders::optimistic, Deciders::pessimistic});
    std::vector<double> values(problem.size());
    for_each_point(problem, 0, 1, values, [&] {
      const double wanted = cost_by_listing(problem, values);
      const Result result = evaluate(problem, std::span(values).first(1));
      REQUIRE(result.status == (wanted < infinity ? Status::ok : Status::infeasible));
      if (wanted == infinity) return;
      CHECK(sign_of(problem.leader.sense) * result.objective.value_or(infinity) == doctest::Approx(wanted));
      ++feasible;
    });
  }
  CHECK(feasible > 80);
}

TEST_CASE("a solve reports in the user's sense, and an interrupt is a limit") {
  for (int seed = 0; seed < 20; ++seed) {
    Draw draw(seed);
    const Problem problem = random_game(draw, {});
    const double wanted = optimum_by_listing(problem);
    const Result result = solve(problem);
    REQUIRE(result.status == (wanted < infinity ? Status::optimal : Status::infeasible));
    if (wanted == infinity) continue;
    CHECK(result.verified);
    CHECK(result.objective.value_or(infinity) == doctest::Approx(sign_of(problem.leader.sense) * wanted));
    CHECK(result.bound == result.objective);
    const std::atomic<bool> interrupt = true;
    CHECK(solve(problem, {.interrupt = &interrupt}).limit == Limit::interrupt);
  }
}

}  // namespace
}  // namespace mlv::testing
