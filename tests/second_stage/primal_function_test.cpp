#include "runtime/second_stage/primal_function.hpp"

#include <doctest/doctest.h>

#include "tests/second_stage/listing.hpp"
#include "tests/second_stage/random_stages.hpp"
#include "tests/support/trials.hpp"

namespace mlv::testing {
namespace {

bool is_in_domain(const PrimalPiece& piece, const Values& first_stage) {
  return std::ranges::all_of(piece.domain,
                             [&](const Constraint& row) { return dot(row.terms, first_stage) <= row.upper + 1e-9; });
}

TEST_CASE("a constant piece is tight where its decision is optimal, and holds exactly where that is feasible") {
  int strictly_above = 0;
  int outside = 0;
  for (const Trial trial : trials(200)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    const Problem problem = random_game(draw, {.unit = draw.one_of({1.0, 0.25})});
    const std::vector<Values> places = first_decisions(draw, problem, 4);
    const Values wanted = values_by_listing(problem, places);
    const std::vector<Values> reactions = optimal_reactions(problem, joined(places[0], Values(3)));
    if (reactions.empty()) continue;
    const auto decision = std::span(reactions[0]).subspan(problem.first_stage_size);
    const PrimalPiece piece = constant_piece(second_stage_of(problem, {}), decision);
    CHECK(is_same(piece.value.at(places[0]), wanted[0]));
    for (std::size_t index = 0; index < places.size(); ++index) {
      const bool is_inside = is_in_domain(piece, places[index]);
      CHECK(is_inside == is_feasible(problem, joined(places[index], decision)));
      if (is_inside) CHECK(piece.value.at(places[index]) >= wanted[index] - rounding);
      strictly_above += is_inside && piece.value.at(places[index]) > wanted[index] + rounding;
      outside += !is_inside;
    }
    CHECK(!restriction_piece(second_stage_of(problem, {}), decision, places[0], trial.stop()));
  }
  CHECK(strictly_above > 100);
  CHECK(outside > 300);
}

/// The problem with its one integer column of the second stage at a value.
Problem restricted(Problem problem, double value) {
  Variable& variable = problem.variables[problem.first_stage_size];
  variable.lower = variable.upper = value;
  return problem;
}

TEST_CASE("a restriction's piece is that restriction's value on its domain, so never below the value function") {
  int tight = 0;
  int sloped_elsewhere = 0;
  int strictly_above = 0;
  int outside = 0;
  for (const Trial trial : trials(200)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    const Problem problem = with_two_continuous_columns(random_game(draw, {.unit = draw.one_of({1.0, 0.25})}));
    const SecondStage stage = second_stage_of(problem, {});
    const std::vector<Values> places = first_decisions(draw, problem, 6);
    const Values wanted = values_by_listing(problem, places);
    for (int whole = stage.program.lower[0]; whole <= stage.program.upper[0]; ++whole) {
      const Values own = values_by_listing(restricted(problem, whole), places);
      const auto piece = restriction_piece(stage, Values{1.0 * whole, 0, 0}, places[0], trial.stop());
      REQUIRE(piece.has_value() == (own[0] < infinity));
      if (!piece) continue;
      CHECK(is_in_domain(*piece, places[0]));
      tight += is_same(piece->value.at(places[0]), wanted[0]);
      for (std::size_t index = 0; index < places.size(); ++index) {
        const bool is_inside = is_in_domain(*piece, places[index]);
        outside += !is_inside;
        if (!is_inside) continue;
        const double value = piece->value.at(places[index]);
        CHECK(is_same(value, own[index]));
        CHECK(value >= wanted[index] - rounding);
        sloped_elsewhere += !is_same(value, own[0]);
        strictly_above += value > wanted[index] + rounding;
      }
    }
  }
  CHECK(tight > 100);
  CHECK(sloped_elsewhere > 300);
  CHECK(strictly_above > 300);
  CHECK(outside > 300);
}

}  // namespace
}  // namespace mlv::testing
