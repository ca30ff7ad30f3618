#include "runtime/second_stage/value_function.hpp"

#include <doctest/doctest.h>

#include "runtime/second_stage/second_stage.hpp"
#include "tests/second_stage/listing.hpp"
#include "tests/second_stage/random_stages.hpp"
#include "tests/support/trials.hpp"

namespace mlv::testing {
namespace {

/// Returns the value, by brute force.
double check_value(ValueFunction& function, const Problem& problem, const Values& place) {
  const double wanted = value_by_listing(problem, place);
  const ValueFunction::Value& found = function.at(second_stage_of(problem, {}).right_hand_side(place));
  REQUIRE(is_same(found.objective, wanted));
  CHECK(found.is_finite() == (wanted < infinity));
  if (wanted < infinity) {
    REQUIRE(is_feasible(problem, joined(place, found.reaction)));
    CHECK(is_same(follower_cost(problem, joined(place, found.reaction)), wanted));
  }
  return wanted;
}

TEST_CASE("the value function agrees with brute force, from its cache and when that overflows") {
  int feasible = 0;
  int infeasible = 0;
  int overflows = 0;
  for (const Trial trial : trials(100)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    Problem problem = random_game(draw, {.unit = draw.one_of({1.0, 0.25})});
    if (trial.seed % 2 == 1) problem = with_two_continuous_columns(problem);
    const bool is_cramped = draw.chance(0.3);
    ValueFunction function(second_stage_of(problem, {}).program, trial.stop(), is_cramped ? 30 : 100'000);
    const std::vector<Values> places = first_decisions(draw, problem, 4);
    for (const Values& place : places) ++(check_value(function, problem, place) < infinity ? feasible : infeasible);
    const long solves = function.solves();
    for (const Values& place : places) check_value(function, problem, place);
    if (!is_cramped) CHECK(function.solves() == solves);
    overflows += function.solves() > solves;
  }
  CHECK(feasible > 500);
  CHECK(infeasible > 200);
  CHECK(overflows > 15);
}

TEST_CASE("no cached value outlives a change of a bound, a cost or a coefficient") {
  using Target = Change::Target;
  for (const Target target : {Target::variable_upper, Target::follower_cost, Target::coefficient}) {
    CAPTURE(target);
    int moved = 0;
    for (const Trial trial : trials(150)) {
      CAPTURE(trial);
      Draw draw(trial.seed);
      Problem problem = random_game(draw, {});
      const Values place = first_decisions(draw, problem).front();
      ValueFunction function(second_stage_of(problem, {}).program, trial.stop());
      const double before = check_value(function, problem, place);
      const int own = draw.between(0, 2);
      Change change{target, target == Target::coefficient ? 0 : -1, problem.first_stage_size + own};
      change.value = core_value(problem, change) + draw.between(2, 6);
      apply(change, problem);
      const LinearProgram program = second_stage_of(problem, {}).program;
      std::vector<Interval> bounds(program.columns());
      std::ranges::transform(program.lower, program.upper, bounds.begin(), [](double lower, double upper) {
        return Interval{lower, upper};
      });
      function.set_columns(bounds, program.cost);
      if (target == Target::coefficient) function.set_coefficient(0, {own, change.value});
      moved += check_value(function, problem, place) != before;
    }
    CHECK(moved > 15);
  }
}

TEST_CASE("a search finds a reaction exactly where one is at or below its cutoff") {
  int found = 0;
  int cut_off = 0;
  for (const Trial trial : trials(150)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    const Problem problem = random_game(draw, {});
    const SecondStage stage = second_stage_of(problem, {});
    const Values place = first_decisions(draw, problem).front();
    const double wanted = value_by_listing(problem, place);
    if (wanted == infinity) continue;
    const double cutoff = wanted + draw.between(-3, 2) + 0.5;
    ValueFunction function(stage.program, trial.stop());
    const MilpResult& result = function.search(stage.right_hand_side(place), {.cutoff = cutoff, .good_enough = cutoff});
    REQUIRE(result.found() == (wanted <= cutoff));
    ++(result.found() ? found : cut_off);
    if (result.found()) {
      REQUIRE(is_feasible(problem, joined(place, result.point)));
      CHECK(follower_cost(problem, joined(place, result.point)) <= cutoff);
    }
    check_value(function, problem, place);
  }
  CHECK(found > 30);
  CHECK(cut_off > 30);
}

TEST_CASE("with an improving ray, the value is minus infinity wherever a decision is feasible") {
  // Minimise -y over y >= 0, with a whole z in [0, 3] and 2 z fixed by the row.
  LinearProgram program;
  program.add_column({0, infinity}, -1);
  program.add_column({0, 3}, 0, true);
  program.add_row({{{1, 2}}});
  CHECK(has_improving_ray(program, {}));
  ValueFunction function(program, {});
  CHECK(function.at(std::vector<Interval>{{4, 4}}).objective == -infinity);
  CHECK(function.at(std::vector<Interval>{{3, 3}}).objective == infinity);
  program.add_row({{{0, 1}, {1, -1}}, -infinity, 5});
  CHECK(!has_improving_ray(program, {}));
}

}  // namespace
}  // namespace mlv::testing
