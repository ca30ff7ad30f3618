#include "runtime/engine/lp_solver.hpp"

#include <map>

#include <doctest/doctest.h>

#include "compiler/problem/structure.hpp"
#include "tests/engine/built_methods.hpp"
#include "tests/engine/random_programs.hpp"
#include "tests/support/seeds.hpp"

namespace mlv::testing {
namespace {

/// The least value of a weighted sum of the variables within their bounds.
double least_sum(const LpSolver& lp, std::span<const double> weights, double noise) {
  double sum = 0;
  for (int variable = 0; variable < lp.variables(); ++variable) {
    const double bound = weights[variable] > 0 ? lp.lower()[variable] : lp.upper()[variable];
    if (std::abs(weights[variable]) > noise) sum += weights[variable] * bound;
  }
  return sum;
}

/// Whether the weights on all variables add up to the given form over the columns.
bool adds_up_to(const LpSolver& lp, std::span<const double> weights, std::span<const double> form) {
  std::vector<double> sum(weights.begin(), weights.begin() + lp.columns());
  for (int row = 0; row < lp.rows(); ++row) {
    for (const Term& term : lp.terms(row)) sum[term.column] += weights[lp.columns() + row] * term.coefficient;
  }
  return std::ranges::equal(sum, form, [](double a, double b) { return std::abs(a - b) < 1e-6; });
}

/// Checks an answer by its own certificate, which needs no other solver.
void check_certificate(LpSolver& lp, LpStatus status) {
  if (status == LpStatus::infeasible) {
    const std::vector<double> proof = lp.infeasibility_proof();
    REQUIRE(std::ssize(proof) == lp.variables());
    CHECK(adds_up_to(lp, proof, std::vector<double>(lp.columns())));
    CHECK(least_sum(lp, proof, 0) > 0);
  }
  if (status != LpStatus::optimal) return;
  bool feasible = true;
  for (int row = 0; row < lp.rows(); ++row)
    feasible &= holds(lp.terms(row), lp.bounds(lp.columns() + row), lp.point(), 1e-7);
  for (int column = 0; column < lp.columns(); ++column) {
    feasible &= holds(std::vector<Term>{{column, 1}}, lp.bounds(column), lp.point(), 1e-7);
  }
  CHECK(feasible);
  CHECK(adds_up_to(lp, lp.reduced_costs(), lp.costs()));
  CHECK(least_sum(lp, lp.reduced_costs(), 1e-7) == doctest::Approx(lp.objective()).epsilon(1e-6));
  std::vector<double> slopes(lp.variables());
  if (lp.express(sparse(lp.costs()), slopes)) CHECK(adds_up_to(lp, slopes, lp.costs()));
}

/// Solves LPs of one shape with Clp and with both builds of the kernel, and counts the outcomes.
std::map<LpStatus, int> compare_with_clp(Shape shape, int count, int orders = 0) {
  std::map<LpStatus, int> outcomes;
  long hand_overs = 0;
  const Shape largest = shape;
  for (int seed = 0; seed < count; ++seed) {
    CAPTURE(seed);
    Draw draw(seed);
    shape.columns = draw.between(1, largest.columns);
    shape.rows = draw.between(0, largest.rows);
    std::vector<double> through;
    const LinearProgram program = random_program(draw, shape, through);
    LpSolver clp(program, {}, Method::coin);
    const LpStatus wanted = clp.solve();
    check_certificate(clp, wanted);
    ++outcomes[wanted];
    for (const Method method : {Method::dense, Method::dense_portable}) {
      LpSolver kernel(badly_scaled(draw, program, orders), {}, method);
      REQUIRE(kernel.solve() == wanted);
      if (wanted == LpStatus::optimal) CHECK(kernel.objective() == doctest::Approx(clp.objective()).epsilon(1e-7));
      if (orders == 0) check_certificate(kernel, wanted);
      hand_overs += kernel.hand_overs();
    }
  }
  CHECK(hand_overs <= count / 100);
  return outcomes;
}

TEST_CASE("the kernel agrees with Clp on boxed LPs") {
  CHECK(compare_with_clp({.columns = 30, .rows = 30}, 300)[LpStatus::optimal] == 300);
}

TEST_CASE("the kernel agrees with Clp on degenerate LPs") {
  const Shape shape{.columns = 60, .rows = 90, .spread = 1, .density = 0.2, .open = 0.3, .tight = 0.9};
  CHECK(compare_with_clp(shape, 300)[LpStatus::optimal] > 150);
}

TEST_CASE("the kernel agrees with Clp on badly scaled LPs") {
  auto outcomes = compare_with_clp({.columns = 20, .rows = 20, .open = 0.3, .astray = 0.1}, 500, 4);
  CHECK(outcomes[LpStatus::optimal] > 100);
  CHECK(outcomes[LpStatus::infeasible] > 20);
}

TEST_CASE("the kernel agrees with Clp on infeasible LPs") {
  CHECK(compare_with_clp({.columns = 15, .rows = 25, .open = 0.3, .astray = 0.5}, 500)[LpStatus::infeasible] > 200);
}

TEST_CASE("the kernel agrees with Clp on LPs that are unbounded or have free variables") {
  auto outcomes = compare_with_clp({.columns = 15, .rows = 20, .density = 0.5, .open = 0.8, .astray = 0.1}, 1000);
  CHECK(outcomes[LpStatus::unbounded] > 100);
  CHECK(outcomes[LpStatus::optimal] > 100);
}

TEST_CASE("the kernel agrees with Clp on wide LPs, whose ratio tests flip many bounds") {
  CHECK(compare_with_clp({.columns = 1500, .rows = 3, .spread = 500}, 20)[LpStatus::optimal] == 20);
}

/// Small LPs side by side, with fixed columns and singleton rows.
LinearProgram separable_program(Draw& draw, double open) {
  LinearProgram whole;
  while (whole.rows.size() < 500) {
    std::vector<double> through;
    LinearProgram part = random_program(draw, {.columns = 4, .rows = 4, .density = 0.5, .open = open}, through);
    for (Constraint& row : part.rows) {
      for (Term& term : row.terms) term.column += whole.columns();
      whole.add_row(row);
    }
    for (int column = 0; column < part.columns(); ++column)
      whole.add_column({part.lower[column], part.upper[column]}, part.cost[column]);
  }
  return whole;
}

TEST_CASE("an LP that is solved by parts has the answers and certificates of the whole, also after edits") {
  const Stop unsplit(infinity, nullptr, Engine::automatic,
                     Switches::without(std::vector<std::string>{"independent-parts"}));
  std::map<LpStatus, int> outcomes;
  for (const int seed : seeds(30)) {
    CAPTURE(seed);
    Draw draw(seed);
    const LinearProgram program = separable_program(draw, seed % 3 == 0 ? 0.02 : 0);
    LpSolver parts(program, {}, Method::coin);
    LpSolver whole(program, unsplit, Method::coin);
    for (int round = 0; round < 6; ++round) {
      const LpStatus wanted = whole.solve();
      REQUIRE(parts.solve() == wanted);
      if (wanted == LpStatus::optimal) CHECK(parts.objective() == doctest::Approx(whole.objective()).epsilon(1e-7));
      check_certificate(parts, wanted);
      ++outcomes[wanted];
      std::vector<double> costs(program.cost.size());
      for (double& cost : costs) cost = draw.between(-9, 9);
      const int row = program.columns() + draw.between(0, parts.rows() - 1);
      const Interval sides{1.0 * draw.between(-9, 9), infinity};
      for (LpSolver* lp : {&parts, &whole}) {
        lp->set_bounds(row, sides);
        if (round != 2) lp->set_costs(costs);
      }
    }
  }
  for (const LpStatus status : {LpStatus::optimal, LpStatus::infeasible, LpStatus::unbounded})
    CHECK(outcomes[status] >= 3);
}

TEST_CASE("a rolling basis leaves a long plan few pivots from its optimum") {
  constexpr int periods = 8000;
  constexpr double holding = 0.5;
  Draw draw(1);
  LinearProgram plan;
  // Without capacities, each period's demand is made where that is cheapest with its holding.
  double cheapest = infinity;
  double wanted = 0;
  for (int period = 0; period < periods; ++period) {
    const double cost = draw.between(3, 9);
    const double demand = draw.between(1, 9);
    const int made = plan.add_column({0, infinity}, cost);
    const int stock = plan.add_column({0, infinity}, holding);
    Constraint balance{{{made, 1}, {stock, -1}}, demand, demand};
    if (period > 0) balance.terms.insert(balance.terms.begin(), {made - 1, 1});
    plan.add_row(balance);
    cheapest = std::min(cheapest + holding, cost);
    wanted += cheapest * demand;
  }
  LpSolver lp(plan);
  REQUIRE(lp.solve() == LpStatus::optimal);
  CHECK(lp.objective() == doctest::Approx(wanted).epsilon(1e-9));
  CHECK(lp.iterations() < periods / 20);
}

TEST_CASE("the kernel agrees with Clp on sparse LPs of a few hundred rows") {
  CHECK(compare_with_clp({.columns = 400, .rows = 300, .density = 0.02, .open = 0.05}, 12)[LpStatus::optimal] > 3);
}

void edit(Draw& draw, const Shape& shape, const std::vector<double>& through, LpSolver& lp) {
  const int column = draw.between(0, lp.columns() - 1);
  std::vector<double> costs(lp.costs().begin(), lp.costs().end());
  Basis basis = lp.basis();
  LpSolver::Snapshot snapshot;
  switch (draw.between(0, 6)) {
    case 6:
      if (lp.rows() > 0) lp.set_coefficient(draw.between(0, lp.rows() - 1), {column, 1.0 * draw.between(-2, 2)});
      break;
    case 0: lp.add_row(random_row(draw, shape, through)); break;
    case 1:
      if (lp.rows() > 0) lp.remove_rows(std::vector<int>{draw.between(0, lp.rows() - 1)});
      break;
    case 2:
      costs[column] = draw.between(-9, 9);
      lp.set_costs(costs);
      break;
    case 3:
      basis[column] = draw.one_of({Place::basic, Place::lower, Place::upper});
      lp.set_basis(basis);
      break;
    case 4:
      lp.save(snapshot);
      lp.set_bounds(column, {1, 1});
      lp.solve({.iterations = 2});
      lp.restore(snapshot);
      break;
    default:
      lp.set_bounds(column, {draw.chance(0.2) ? -infinity : through[column] - draw.between(-1, 2),
                             draw.chance(0.2) ? infinity : through[column] + draw.between(1, 2)});
  }
}

TEST_CASE("an LP that is edited between solves gives what a fresh one gives") {
  const Shape shape{.columns = 10, .rows = 6, .open = 0.2, .astray = 0.05};
  for (const Method method : built_methods()) {
    for (const int seed : seeds(60)) {
      CAPTURE(seed);
      Draw draw(seed);
      std::vector<double> through;
      LpSolver lp(random_program(draw, shape, through), {}, method);
      for (int round = 0; round < 30; ++round) {
        for (int edits = draw.between(1, 3); edits > 0; --edits) edit(draw, shape, through, lp);
        LpSolver fresh(lp.program(), {}, method == Method::dense ? Method::coin : Method::dense);
        const LpStatus wanted = fresh.solve();
        if (wanted == LpStatus::optimal && draw.chance(0.3))
          CHECK(lp.solve({fresh.objective() - 0.01}) == LpStatus::cutoff);
        REQUIRE(lp.solve() == wanted);
        check_certificate(lp, wanted);
      }
    }
  }
}

TEST_CASE("an LP whose coefficients come and go gives what a fresh one gives") {
  for (const int seed : seeds(100, {166, 195, 495})) {
    CAPTURE(seed);
    Draw draw(seed);
    std::vector<double> through;
    const Shape shape{.columns = 4, .rows = draw.between(1, 3), .density = 0.6, .open = 0.1};
    const LinearProgram program = random_program(draw, shape, through);
    for (const Method method : built_methods()) {
      LpSolver lp(program, {}, method);
      for (int round = 0; round < 10; ++round) {
        for (int edits = draw.between(1, 4); edits > 0; --edits)
          lp.set_coefficient(draw.between(0, shape.rows - 1), {draw.between(0, 3), draw.one_of({0.0, 0.0, -1.0, 2.0})});
        const LpStatus wanted = LpSolver(lp.program(), {}, Method::dense).solve();
        REQUIRE(lp.solve() == wanted);
        check_certificate(lp, wanted);
      }
    }
  }
}

TEST_CASE("the optimum does not depend on the unit of the costs") {
  for (const int seed : seeds(100)) {
    CAPTURE(seed);
    Draw draw(seed);
    std::vector<double> through;
    LinearProgram program = random_program(draw, {}, through);
    LpSolver plain(program);
    REQUIRE(plain.solve() == LpStatus::optimal);
    check_certificate(plain, LpStatus::optimal);
    const double unit = draw.one_of({1e-10, 1e-7, 1e6});
    for (double& cost : program.cost) cost *= unit;
    for (const Method method : built_methods()) {
      LpSolver lp(program, {}, method);
      REQUIRE(lp.solve() == LpStatus::optimal);
      CHECK(lp.objective() / unit == doctest::Approx(plain.objective()).epsilon(1e-7));
      CHECK(least_sum(lp, lp.reduced_costs(), 1e-7 * unit) / unit == doctest::Approx(plain.objective()).epsilon(1e-6));
    }
  }
}

TEST_CASE("cuts that are far out of scale with the first rows leave the optimum right") {
  for (const double slope : {3.2e5, 3.2e8, 3.2e11}) {
    // min t, t >= slope * |x| - 360000, from x = 0.001: the optimum is at x = 0.
    LinearProgram program;
    program.add_column({-1e-3, 1e-3}, -1e-3);
    program.add_column({-1e6, infinity}, 1);
    LpSolver lp(program, {}, Method::dense);
    for (const double sign : {-1.0, 1.0}) {
      REQUIRE(lp.solve() == LpStatus::optimal);
      lp.add_row({{{0, sign * slope}, {1, 1}}, -360000});
    }
    REQUIRE(lp.solve() == LpStatus::optimal);
    CHECK(lp.objective() == doctest::Approx(-360000).epsilon(1e-9));
  }
}

TEST_CASE("Beale's cycling example is solved") {
  LinearProgram program;
  for (const double cost : {-0.75, 150.0, -0.02, 6.0}) program.add_column({0, infinity}, cost);
  program.add_row({.terms = {{0, 0.25}, {1, -60}, {2, -0.04}, {3, 9}}, .upper = 0});
  program.add_row({.terms = {{0, 0.5}, {1, -90}, {2, -0.02}, {3, 3}}, .upper = 0});
  program.add_row({.terms = {{2, 1}}, .upper = 1});
  LpSolver lp(program, {}, Method::dense);
  REQUIRE(lp.solve() == LpStatus::optimal);
  CHECK(lp.objective() == doctest::Approx(-0.05));
  CHECK(lp.hand_overs() == 0);
}

}  // namespace
}  // namespace mlv::testing
