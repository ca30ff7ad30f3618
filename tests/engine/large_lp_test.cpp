#include <algorithm>
#include <atomic>

#include <doctest/doctest.h>

#include "runtime/engine/milp_solver.hpp"
#include "runtime/engine/thresholds.hpp"
#include "tests/engine/built_methods.hpp"
#include "tests/engine/fixed_charge_programs.hpp"

namespace mlv::testing {
namespace {

constexpr int markets = threshold::presolved_variables / 3;

/// Each market needs 2 units, from a plant at a price of 1 or from abroad at 2 in the even markets and at 5 in the odd
/// ones. The plant makes `supply` units in all.
LinearProgram shared_plant(double supply, double most_imports = infinity) {
  LinearProgram program;
  Constraint plant{.upper = supply};
  for (int market = 0; market < markets; ++market) {
    const int made = program.add_column({0, infinity}, 1);
    const int bought = program.add_column({0, most_imports}, market % 2 == 0 ? 2 : 5);
    program.add_row({{{made, 1}, {bought, 1}}, 2, 2});
    plant.terms.push_back({made, 1});
  }
  program.add_row(std::move(plant));
  return program;
}

/// With at most the odd markets' needs, the plant serves only those, and saves 4 on each unit.
double least_cost(double supply) {
  constexpr int odd = markets / 2;
  return 2 * (5.0 * odd + 2.0 * (markets - odd)) - 4 * supply;
}

std::vector<Method> sparse_methods() {
  std::vector<Method> methods = built_methods();
  std::ranges::replace(methods, Method::dense, Method::automatic);
  return methods;
}

TEST_CASE("a large LP has its optimum and prices after a presolve or a start from its blocks, and after an edit") {
  for (const Method method : sparse_methods()) {
    LpSolver lp(shared_plant(1001), {}, method);
    REQUIRE(lp.variables() >= threshold::presolved_variables);
    const int plant = lp.variables() - 1;
    for (const double supply : {1001.0, 1101.0}) {
      lp.set_bounds(plant, {-infinity, supply});
      REQUIRE(lp.solve() == LpStatus::optimal);
      CHECK(lp.objective() == doctest::Approx(least_cost(supply)).epsilon(1e-10));
      CHECK(lp.reduced_costs()[plant] == doctest::Approx(-4));
      CHECK(std::ranges::count(lp.basis(), Place::basic) == lp.rows());
    }
  }
}

TEST_CASE("a large LP without a point has a proof of that") {
  for (const Method method : sparse_methods()) {
    LpSolver lp(shared_plant(markets - 1, 1), {}, method);
    REQUIRE(lp.solve() == LpStatus::infeasible);
    const std::vector<double> proof = lp.infeasibility_proof();
    REQUIRE(std::ssize(proof) == lp.variables());
    CHECK(range_of(sparse(proof), lp.lower(), lp.upper()).lower > 0);
  }
}

TEST_CASE("the blocks' bases are optimal where the linking row does not bind") {
  LpSolver lp(shared_plant(2 * markets + 1));
  REQUIRE(lp.solve() == LpStatus::optimal);
  CHECK(lp.objective() == doctest::Approx(2 * markets));
  CHECK(lp.iterations() == 0);
}

TEST_CASE("a large LP that is the whole solve reports a point before its first pivot") {
  std::atomic<bool> interrupt = false;
  double first = infinity;
  const auto on_point = [&](double objective, std::span<const double> /*point*/) {
    first = objective;
    interrupt = true;
  };
  const MilpLimits limits{.on_point = on_point, .on_progress = [](double, long) {}};
  MilpSolver solver(shared_plant(1001), {infinity, &interrupt});
  CHECK_THROWS_AS(solver.solve(limits), Stopped);
  CHECK(solver.relaxation().iterations() == 0);
  CHECK(first >= least_cost(1001));
  CHECK(first < least_cost(0));
}

/// Adds the work up, and raises a flag once it has come to a limit.
struct Budget final : Pacer {
  explicit Budget(double most) : limit(most) {}
  void charge(double work) override { is_spent = (total += work) > limit; }

  double limit;
  double total = 0;
  std::atomic<bool> is_spent = false;
};

TEST_CASE("each sparse engine charges the same work in each run, and stops midway when it is told to") {
  Draw draw(1);
  const LinearProgram program = random_lot_sizing(draw, 4, 6);
  for (const Method method : built_methods()) {
    if (method == Method::dense) continue;
    const auto work_within = [&](double limit) {
      Budget budget(limit);
      MilpSolver(program, Stop(infinity, &budget.is_spent).paced_by(&budget), method).solve();
      return budget.total;
    };
    const double whole = work_within(infinity);
    CHECK(whole > 0);
    CHECK(work_within(infinity) == whole);
    CHECK_THROWS_AS(work_within(whole / 2), Stopped);
  }
}

}  // namespace
}  // namespace mlv::testing
