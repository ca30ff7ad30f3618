#include "runtime/search/propagator.hpp"

#include <doctest/doctest.h>

#include "tests/engine/random_programs.hpp"

namespace mlv::testing {
namespace {

TEST_CASE("propagation keeps every feasible point, also as bounds loosen again") {
  int tightened = 0;
  for (int seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Draw draw(seed);
    std::vector<double> through;
    const Relaxation relaxation(random_program(draw, {.columns = 6, .rows = 5, .open = 0.2, .integers = 0.8}, through),
                                0);
    LpSolver lp(relaxation.program);
    Propagator propagator(relaxation);
    for (int round = 0; round < 5; ++round) {
      for (int column = 0; column < lp.columns(); ++column) {
        lp.set_bounds(column,
                      draw.chance(0.3) ? Interval{through[column], through[column]} : relaxation.bounds(column));
      }
      const std::vector<double> before(lp.upper().begin(), lp.upper().end());
      REQUIRE(propagator.propagate(lp));
      tightened += !std::ranges::equal(before, lp.upper());
      for (int column = 0; column < lp.columns(); ++column) {
        CHECK(lp.lower()[column] <= through[column]);
        CHECK(lp.upper()[column] >= through[column]);
      }
    }
  }
  CHECK(tightened > 300);
}

TEST_CASE("propagation finds what a row leaves, and that it leaves nothing") {
  LinearProgram program;
  program.add_column({1, 9}, 0, true);
  program.add_column({0, infinity}, 0, true);
  program.add_row({.terms = {{0, 4}, {1, 3}}, .upper = 14});
  const Relaxation relaxation(program, 0);
  LpSolver lp(program);
  Propagator propagator(relaxation);
  REQUIRE(propagator.propagate(lp));
  CHECK(lp.bounds(0) == Interval{1, 3});
  CHECK(lp.bounds(1) == Interval{0, 3});
  CHECK(propagator.range(2) == Interval{4, 14});
  lp.set_bounds(0, {3, 3});
  lp.set_bounds(1, {1, 3});
  CHECK_FALSE(propagator.propagate(lp));
}

}  // namespace
}  // namespace mlv::testing
