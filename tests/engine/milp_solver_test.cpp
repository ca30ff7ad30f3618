#include "runtime/engine/milp_solver.hpp"

#include <algorithm>

#include <doctest/doctest.h>

#include "mlv/diagnostic.hpp"
#include "runtime/engine/integrality_cuts.hpp"
#include "runtime/engine/lattice.hpp"
#include "tests/engine/random_programs.hpp"
#include "tests/support/trials.hpp"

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
  for (const int seed : seeds(count)) {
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

TEST_CASE("HiGHS agrees with brute force" * doctest::skip(!has_highs())) { check_against_listing(Method::highs, 300); }

/// Solves a program as the engine sees fit, and compares with the plain search, which brute force vouches for above.
void check_against_plain_search(const LinearProgram& program, const Trial& trial) {
  const MilpResult wanted = MilpSolver(program, {}, Method::dense).solve();
  MilpSolver solver(program, trial.stop());
  const MilpResult got = solver.solve();
  REQUIRE(got.status == wanted.status);
  if (!got.found()) return;
  CHECK(got.objective == doctest::Approx(wanted.objective).epsilon(1e-8));
  CHECK(std::ranges::all_of(program.rows, [&](const Constraint& row) {
    return holds(row.terms, {row.lower, row.upper}, got.point, 1e-8);
  }));
  CHECK(solver.solve({.cutoff = wanted.objective - 0.01}).status == MilpStatus::infeasible);
}

TEST_CASE("knapsacks of any signs and counts are solved without an LP") {
  for (const Trial trial : trials(1000)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    std::vector<double> through;
    LinearProgram program = random_program(
        draw, {.columns = draw.between(2, 14), .rows = 1, .spread = 40, .astray = 0.2, .integers = 1}, through);
    program.add_row({.terms = {{0, draw.one_of({-2.0, 0.5})}}, .upper = 1.0 * draw.between(-1, 3)});
    check_against_plain_search(program, trial);
  }
}

TEST_CASE("independent blocks are solved apart") {
  for (const Trial trial : trials(500)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    std::vector<double> through;
    LinearProgram whole;
    for (int block = 0; block < 3; ++block) {
      const int first = whole.columns();
      LinearProgram part = random_program(
          draw, {.columns = 4, .rows = 2, .astray = 0.03, .integers = draw.one_of({0.0, 0.7, 1.0})}, through);
      for (int k = 0; k < part.columns(); ++k)
        whole.add_column({part.lower[k], part.upper[k]}, part.cost[k], part.integer[k] != 0);
      for (Constraint& row : part.rows) {
        for (Term& term : row.terms) term.column += first;
        whole.add_row(row);
      }
    }
    check_against_plain_search(whole, trial);
  }
}

/// Jobs of various sizes go to machines with little room, where an overflow has a price.
LinearProgram random_assignment(Draw& draw) {
  const int machines = draw.between(2, 3);
  const double room = draw.between(20, 50);
  LinearProgram program;
  for (int machine = 0; machine < machines; ++machine) program.add_row({.upper = room});
  for (int job = 0; job < 8; ++job) {
    Constraint once{{}, draw.chance(0.8) ? 1.0 : 0.0, 1};
    for (int machine = 0; machine < machines; ++machine) {
      const double size = draw.between(3, 25);
      once.terms.push_back({program.add_column({0, 1}, -size, true), 1});
      program.rows[machine].terms.push_back({once.terms.back().column, size});
    }
    program.add_row(once);
  }
  for (int machine = 0; machine < machines; ++machine) {
    if (draw.chance(0.5))
      program.rows[machine].terms.push_back(
          {program.add_column({0, infinity}, draw.one_of({1.5, 50.0, std::sqrt(7.0)})), -1});
  }
  return program;
}

TEST_CASE("exact fits, which go to the enumeration, agree with Cbc") {
  for (int seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Draw draw(seed);
    const LinearProgram program = random_assignment(draw);
    const MilpResult wanted = MilpSolver(program, {}, Method::coin).solve();
    const MilpResult got = MilpSolver(program, {}, Method::dense).solve();
    REQUIRE(got.status == wanted.status);
    if (got.found()) CHECK(got.objective == doctest::Approx(wanted.objective).epsilon(1e-8));
  }
}

TEST_CASE("the search ends where the objective's step is tiny beside its value") {
  for (int seed = 0; seed < 30; ++seed) {
    Draw draw(seed);
    LinearProgram program = random_assignment(draw);
    const double wanted = MilpSolver(program, {}, Method::coin).solve().objective;
    program.add_column({1, 1}, 1e6, true);
    const double got = MilpSolver(program, {}, Method::dense).solve().objective;
    CHECK((got == wanted || std::abs(got - 1e6 - wanted) < 2e-3));
  }
}

TEST_CASE("Cgl's cuts keep the optimum for any objective") {
  std::size_t count = 0;
  for (int seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Draw draw(seed);
    std::vector<double> through;
    LinearProgram program =
        random_program(draw, {.columns = 8, .rows = 5, .integers = draw.one_of({0.7, 1.0})}, through);
    const std::vector<Constraint> cuts = integrality_cuts(program, {});
    count += cuts.size();
    MilpSolver solver(program);
    for (const Constraint& cut : cuts) {
      for (const double sign : {1.0, -1.0}) {
        std::vector<double> costs(program.columns());
        for (const Term& term : cut.terms) costs[term.column] = sign * term.coefficient;
        solver.set_costs(costs);
        CHECK(solver.solve().objective >= (sign > 0 ? cut.lower : -cut.upper));
      }
    }
  }
  CHECK(count > 300);
}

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
