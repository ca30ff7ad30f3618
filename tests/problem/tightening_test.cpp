#include "compiler/problem/reformulations/tightening.hpp"

#include <doctest/doctest.h>

#include "compiler/problem/conditioning.hpp"
#include "compiler/problem/realise.hpp"

namespace mlv {
namespace {

constexpr int gate = 0;
constexpr int flow = 1;

/// The follower wants flow, and has the row  flow <= big * (1 - gate).
Problem gated(double big) {
  return {.deciders = Deciders::optimistic,
          .variables = {{"gate", 0, 1, true}, {"flow", 0}},
          .first_stage_size = 1,
          .rows = {{.role = RowRole::second_stage, .terms = {{gate, big}, {flow, 1}}, .upper = big}},
          .follower = {.sense = Sense::maximize, .terms = {{flow, 1}}}};
}

TEST_CASE("a big M gives way to what the follower's own rows imply in the widest scenario") {
  Problem problem = gated(1e12);
  problem.rows.push_back({.role = RowRole::second_stage, .terms = {{flow, 2}}, .upper = 10});
  problem.scenarios = {
      {"low", 0.5, {}},
      {"high", 0.5, {{Change::Target::row_upper, 1, -1, 14}, {Change::Target::row_upper, 0, -1, 1e12 + 0.3}}}};
  CHECK_FALSE(conditioning_of(problem).is_sound());
  const Problem tight = tightened(problem).value_or(problem);
  CHECK(coefficient_of(tight.rows[0].terms, gate) == 7);
  CHECK(tight.rows[0].upper == 7);
  CHECK(realise(tight, tight.scenarios[1]).rows[0].upper == 7.3);
  CHECK(conditioning_of(tight).is_sound());
}

TEST_CASE("a coupling row implies no bound for the follower") {
  Problem problem = gated(1e8);
  problem.rows.push_back({.role = RowRole::coupling, .terms = {{flow, 1}}, .upper = 5});
  CHECK_FALSE(tightened(problem).has_value());
}

TEST_CASE("what costs something is bounded by what the rows need") {
  Problem problem = gated(1e9);
  problem.rows.push_back({.role = RowRole::second_stage, .terms = {{flow, 1}}, .lower = 4});
  CHECK_FALSE(tightened(problem).has_value());
  problem.follower.sense = Sense::minimize;
  CHECK(tightened(problem).value_or(problem).rows[0].upper == 4);
  CHECK_FALSE(tightened(problem, {.uses_costs = false}).has_value());
}

TEST_CASE("a condition gets a constant for each side that has one, and keeps the other") {
  Problem problem = gated(1);
  problem.rows = {{"same", RowRole::second_stage, {{flow, 1}}, 2, 2, 0, false, Condition{gate, false}}};
  const Problem derived = with_derived_constants(problem);
  REQUIRE(derived.rows.size() == 2);
  CHECK(derived.rows[0] ==
        Row{"same", RowRole::second_stage, {{flow, 1}}, -infinity, 2, 0, false, Condition{gate, false}});
  CHECK(derived.rows[1] == Row{"same.lower", RowRole::second_stage, {{gate, 2}, {flow, 1}}, 2, infinity});
}

TEST_CASE("a choice of units is no disparity") {
  Problem problem = gated(4e9);
  problem.rows.push_back({.role = RowRole::second_stage, .terms = {{flow, 1}}, .lower = 1e9});
  CHECK(conditioning_of(problem).is_sound());
  problem.rows.back().lower = 1;
  CHECK(conditioning_of(problem).row.value_or(Disparity{}).ratio == 4e9);
}

}  // namespace
}  // namespace mlv
