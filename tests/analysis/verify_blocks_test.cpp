#include <doctest/doctest.h>

#include "compiler/model/validate.hpp"
#include "runtime/analysis/solve.hpp"
#include "runtime/analysis/verify.hpp"
#include "tests/support/general_models.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/tiny_games.hpp"

namespace mlv {
namespace {

TEST_CASE("a plan over three stages is verified by node and block") {
  const GeneralModel model(testing::inventory());
  const Verification plan = verify(model, testing::frugal_plan());
  CHECK(plan.faults.empty());
  CHECK(plan.objective == 0.5 * (0.25 * 3 + 0.75 * 7) + 0.5 * (0.25 * 7 + 0.75 * 15));
  const auto fault_with = [&](int path, std::vector<double> values) {
    Point point = testing::frugal_plan();
    point.second_stage[path] = std::move(values);
    return verify(model, point).faults.at(0);
  };
  CHECK(fault_with(1, {1, 3, 0}).code == "foresight");
  CHECK(fault_with(3, {0, 0, 2}).code == "broken-constraint");
  CHECK(fault_with(3, {0, 0, 2}).message.find("'high/high'") != std::string::npos);
  CHECK(fault_with(3, {0, 0, 4}).code == "not-optimal");
  CHECK(fault_with(3, {0, 0}).code == "wrong-shape");
  CHECK(solve(model).status == Status::unsupported);
}

/// Whether the followers' part of a point is their reaction, by listing.
bool is_reaction(const std::vector<Objective>& objectives, bool in_turn, int x, int y, int z) {
  const auto cost = [&](int player, int second, int third) {
    return dot(objectives[player].terms, std::vector<double>{1.0 * x, 1.0 * second, 1.0 * third});
  };
  const auto answers = [&](int second, int third) {
    bool is_best = x + second + third <= 5;
    for (int other = 0; other <= 3 && x + second + other <= 5; ++other)
      is_best &= cost(2, second, third) <= cost(2, second, other);
    return is_best;
  };
  bool holds = answers(y, z);
  for (int second = 0; second <= 3; ++second) {
    for (int third = 0; third <= 3; ++third) {
      const bool is_open = in_turn ? answers(second, third) : third == z && x + second + z <= 5;
      holds &= !is_open || cost(1, y, z) <= cost(1, second, third);
    }
  }
  return holds;
}

TEST_CASE("followers in turn and at once are verified as listing does") {
  int reactions = 0;
  for (const int seed : testing::seeds(12)) {
    testing::Draw draw(seed);
    std::vector<Objective> objectives(3);
    for (Objective& objective : objectives) objective.terms = testing::random_terms(draw, {.spread = 3}, 0, 3);
    const bool in_turn = seed % 2 == 0;
    const GeneralModel model(testing::three_players(objectives, in_turn));
    REQUIRE_FALSE(validate(model).has_value());
    for (int point = 0; point < 64; ++point) {
      const int x = point / 16;
      const int y = point / 4 % 4;
      const int z = point % 4;
      INFO("seed ", seed, " at ", x, ", ", y, ", ", z);
      const bool holds = is_reaction(objectives, in_turn, x, y, z);
      CHECK(verify(model, {{1.0 * x}, {{1.0 * y, 1.0 * z}}}).faults.empty() == holds);
      reactions += holds ? 1 : 0;
    }
  }
  CHECK(reactions >= 48);
}

TEST_CASE("what cannot be verified is refused") {
  GeneralModel model(testing::three_players({{}, {}, {}}, false));
  model.set_ties(Ties::pessimistic);
  CHECK_THROWS_AS(static_cast<void>(verify(model, {{0}, {{0, 0}}})), DiagnosticError);
}

}  // namespace
}  // namespace mlv
