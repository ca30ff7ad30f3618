#include "runtime/analysis/value_of_information.hpp"

#include <doctest/doctest.h>

#include "runtime/analysis/solve.hpp"
#include "tests/support/tiny_games.hpp"

namespace mlv::testing {
namespace {

TEST_CASE("the EVPI of a leader agrees with brute force, and the VSS is the cost of some decision") {
  int positive = 0;
  for (int seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Draw draw(seed);
    const Problem problem = random_game(draw, {.leaders = 1, .followers = 2, .widest = 3, .scenarios = 3});
    const double optimum = optimum_by_listing(problem);
    Result result = solve(problem);
    add_value_of_information(problem, result, Study({}));
    REQUIRE(result.information->evpi.has_value() == (optimum < infinity));
    if (optimum == infinity) continue;
    double foresight = 0;
    for (const Scenario& scenario : problem.scenarios)
      foresight += scenario.probability * optimum_by_listing(realise(problem, scenario));
    CHECK(*result.information->evpi == doctest::Approx(optimum - foresight));
    positive += *result.information->evpi > 0;
    if (!result.information->vss) continue;
    bool is_a_cost = false;
    std::vector<double> values(problem.size());
    for_each_point(problem, 0, 1, values, [&] {
      is_a_cost = is_a_cost || std::abs(cost_by_listing(problem, values) - optimum - *result.information->vss) < 1e-9;
    });
    CHECK(is_a_cost);
  }
  CHECK(positive >= 3);
}

}  // namespace
}  // namespace mlv::testing
