#include "runtime/engine/milp_solver.hpp"

#include <doctest/doctest.h>

#include "grammar/diagnostic.hpp"
#include "runtime/engine/lattice.hpp"
#include "tests/engine/random_programs.hpp"

namespace mlv::testing {
namespace {

/// Tries every value of the integer columns from `column` on, and leaves the continuous ones to an LP.
double by_listing(const LinearProgram& program, LpSolver& lp, int column = 0) {
  if (column == program.columns()) return lp.solve() == LpStatus::optimal ? lp.objective() : infinity;
  if (program.integer[column] == 0) return by_listing(program, lp, column + 1);
  double best = infinity;
  for (int value = program.lower[column]; value <= program.upper[column]; ++value) {
    lp.set_bounds(column, {1.0 * value, 1.0 * value});
    best = std::min(best, by_listing(program, lp, column + 1));
  }
  return best;
}

void check_against_listing(Method method, int count) {
  int feasible = 0;
  for (int seed = 0; seed < count; ++seed) {
    CAPTURE(seed);
    Draw draw(seed);
    const Shape shape{
        .columns = draw.between(1, 8), .rows = draw.between(1, 6), .astray = 0.1, .integers = draw.one_of({0.6, 1.0})};
    std::vector<double> through;
    const LinearProgram program = random_program(draw, shape, through);
    LpSolver lp(program);
    const double wanted = by_listing(program, lp);
    MilpSolver solver(program, {}, method);
    const MilpResult& result = solver.solve();
    REQUIRE(result.status == (wanted < infinity ? MilpStatus::optimal : MilpStatus::infeasible));
    if (wanted == infinity) continue;
    ++feasible;
    CHECK(result.objective == doctest::Approx(wanted).epsilon(1e-7));
    CHECK(result.bound == doctest::Approx(wanted).epsilon(1e-7));
    CHECK(solver.solve({.cutoff = wanted - 0.01}).status == MilpStatus::infeasible);
    CHECK(solver.solve({.cutoff = wanted + 0.01}).objective == doctest::Approx(wanted).epsilon(1e-7));
    CHECK(solver.solve({.nodes = 1}).bound <= wanted + 1e-7);
    CHECK(solver.solve({.gap = 0.2}).bound <= wanted + 1e-7);
  }
  CHECK(feasible > count / 2);
}

TEST_CASE("the depth-first search agrees with brute force") { check_against_listing(Method::dense, 3000); }

TEST_CASE("Cbc, as we set it up, agrees with brute force") { check_against_listing(Method::coin, 1500); }

TEST_CASE("an unbounded relaxation is unbounded only with an integer point") {
  LinearProgram program;
  program.add_column({0, infinity}, -1, true);
  program.add_column({0, infinity}, 0, true);
  program.add_row({{{0, 2}, {1, -2}}, 2, 2});
  CHECK(solve_milp(program).status == MilpStatus::unbounded);
  program.rows[0].lower = program.rows[0].upper = 1;
  CHECK(solve_milp(program).status == MilpStatus::infeasible);
}

TEST_CASE("a search that cannot end is refused") {
  // x - 2y = 1 makes x odd, and x - 2z = 0 makes it even.
  LinearProgram program;
  for (int column = 0; column < 3; ++column) program.add_column({0, infinity}, 1, true);
  program.add_row({{{0, 1}, {1, -2}}, 1, 1});
  program.add_row({{{0, 1}, {2, -2}}, 0, 0});
  try {
    CHECK(solve_milp(program).status == MilpStatus::infeasible);
  } catch (const DiagnosticError& error) {
    CHECK(error.diagnostic().code == "unsupported-endless-search");
  }
}

TEST_CASE("a big M does not let a nearly integral value pass") {
  // Shipping 1 needs the site open, at a cost of 100; the relaxation opens 1e-7 of it.
  LinearProgram program;
  program.add_column({0, 1}, 100, true);
  program.add_column({1, infinity}, 1);
  program.add_row({.terms = {{0, -1e7}, {1, 1}}, .upper = 0});
  CHECK(solve_milp(program).objective == doctest::Approx(101));
}

TEST_CASE("common steps") {
  CHECK(common_step(std::vector<Term>{{0, 0.5}, {1, -1.75}}) == 0.25);
  CHECK(common_step(std::vector<Term>{{0, 12}, {1, 18}}) == 6);
  CHECK(common_step(std::vector<Term>{{0, 0.011}, {1, 0.01}}) == doctest::Approx(0.001).scale(0));
  CHECK(common_step(std::vector<Term>{{0, 1.0 / 3}, {1, 1.0 / 7}}) == doctest::Approx(1.0 / 21));
  CHECK(common_step(std::vector<Term>{{0, std::sqrt(2.0)}, {1, 1}}) == 0);
}

}  // namespace
}  // namespace mlv::testing
