#include "runtime/engine/mip/branch_and_cut.hpp"

#include <algorithm>
#include <map>

#include <doctest/doctest.h>

#include "runtime/engine/milp_solver.hpp"
#include "runtime/engine/mip/cut_rounds.hpp"
#include "runtime/engine/mip/separation.hpp"
#include "tests/engine/fixed_charge_programs.hpp"
#include "tests/engine/listing.hpp"
#include "tests/engine/random_programs.hpp"
#include "tests/support/seeds.hpp"

namespace mlv::testing {
namespace {

using namespace mip;

LinearProgram draw_milp(int seed) {
  Draw draw(seed);
  std::vector<double> through;
  switch (seed % 4) {
    case 0: return random_lot_sizing(draw, draw.between(1, 2), draw.between(2, 4));
    case 1: return random_fixed_charge_network(draw);
    case 2: return StructuredPrograms::draw_one(draw);
    default: return random_program(draw, {.columns = 7, .rows = 5, .astray = 0.1, .integers = 0.7}, through);
  }
}

bool is_point_of(const LinearProgram& program, std::span<const double> point) {
  constexpr double tolerance = 1e-6;
  for (int column = 0; column < program.columns(); ++column) {
    const double value = point[column];
    if (value < program.lower[column] - tolerance || value > program.upper[column] + tolerance) return false;
    if (program.integer[column] != 0 && std::abs(value - std::rint(value)) > tolerance) return false;
  }
  return std::ranges::all_of(program.rows, [&](const Constraint& row) {
    return holds(row.terms, {row.lower, row.upper}, point, 10 * tolerance);
  });
}

/// The most by which a point of the listing breaks a cut, whose largest coefficient is about 1.
double worst_violation(const Constraint& cut, Listing& listing, int columns) {
  std::vector<double> costs(columns);
  for (const Term& term : cut.terms) costs[term.column] = -term.coefficient;
  return -listing.least(costs, -cut.upper) - cut.upper;
}

TEST_CASE("no cut family cuts off a point, in the first round or after the others' cuts") {
  std::map<std::string, int> counts;
  for (const int seed : seeds(800)) {
    CAPTURE(seed);
    const LinearProgram program = draw_milp(seed);
    const std::map<std::string, std::function<void(Separation&)>> families{
        {"rounding", separate_aggregated_mir},
        {"Gomory", separate_gomory},
        {"path", separate_paths},
        {"implied bound", [&](Separation& separation) { separate_implied_bounds(separation, program); }}};
    Listing listing(program);
    LpSolver lp(program, {}, seed % 3 == 0 ? Method::coin : Method::dense);
    const Stop stop;
    for (int round = 0; round < 4 && lp.solve() == LpStatus::optimal; ++round) {
      std::vector<Constraint> cuts;
      for (const auto& family : families) {
        CAPTURE(family.first);
        Separation separation(lp, program.integer, static_cast<int>(program.rows.size()), stop);
        family.second(separation);
        for (Constraint& cut : separation.best_cuts(100)) {
          CHECK(worst_violation(cut, listing, program.columns()) <= 1e-8);
          CHECK_FALSE(holds(cut.terms, {cut.lower, cut.upper}, lp.point(), 1e-6));
          ++counts[family.first];
          cuts.push_back(std::move(cut));
        }
      }
      for (Constraint& cut : cuts) lp.add_row(std::move(cut));
    }
  }
  CHECK(counts.size() == 4);
  for (const auto& count : counts) CHECK_MESSAGE(count.second > 100, count.first);
}

TEST_CASE("path cuts alone close the gap of uncapacitated lot sizing") {
  // The (l, S) inequalities describe its convex hull (Barany, Van Roy and Wolsey).
  const std::vector<std::string> others{"gomory-cuts", "aggregated-mir-cuts", "implied-bound-cuts"};
  const Stop stop(infinity, nullptr, Engine::automatic, Switches::without(others));
  for (const int seed : seeds(30)) {
    CAPTURE(seed);
    Draw draw(seed);
    const LinearProgram program = random_lot_sizing(draw, 1, 8);
    LpSolver lp(program);
    for (bool has_cuts = true; has_cuts;) {
      REQUIRE(lp.solve() == LpStatus::optimal);
      const std::vector<Constraint> cuts = separate_round(program, lp, stop);
      for (const Constraint& cut : cuts) lp.add_row(cut);
      has_cuts = !cuts.empty();
    }
    CHECK(lp.objective() == doctest::Approx(Listing(program).least(program.cost)).epsilon(1e-4));
  }
}

TEST_CASE("propagation keeps every point, and takes its changes back") {
  long changes = 0;
  for (const int seed : seeds(300)) {
    CAPTURE(seed);
    const LinearProgram program = draw_milp(seed);
    Listing listing(program);
    Propagator propagator(program);
    if (!propagator.propagate()) {
      CHECK(listing.least(program.cost) == infinity);
      continue;
    }
    changes += std::ssize(propagator.trail());
    for (int column = 0; column < program.columns(); ++column) {
      std::vector<double> costs(program.columns());
      costs[column] = 1;
      CHECK(listing.least(costs) >= propagator.bounds(column).lower - 1e-8);
      costs[column] = -1;
      CHECK(-listing.least(costs) <= propagator.bounds(column).upper + 1e-8);
    }
    propagator.undo(0);
    for (int column = 0; column < program.columns(); ++column)
      CHECK(propagator.bounds(column) == Interval{program.lower[column], program.upper[column]});
  }
  CHECK(changes > 300);
}

MilpResult by_branch_and_cut(const LinearProgram& program, const MilpLimits& limits, const Stop& stop) {
  MilpResult result;
  REQUIRE(BranchAndCut(program, {}, limits, stop, result).solve());
  if (result.found()) CHECK(is_point_of(program, result.point));
  return result;
}

void check_branch_and_cut(const LinearProgram& program, double wanted, Draw& draw) {
  std::vector<std::string> disabled;
  const double share_off = draw.one_of({0.0, 0.5, 1.0});
  for (const NamedSwitch& entry : named_switches()) {
    if (draw.chance(share_off)) disabled.emplace_back(entry.name);
  }
  const Stop stop(infinity, nullptr, draw.one_of({Engine::dense, Engine::coin}), Switches::without(disabled));
  const MilpResult result = by_branch_and_cut(program, {}, stop);
  REQUIRE(result.status == (wanted < infinity ? MilpStatus::optimal : MilpStatus::infeasible));
  if (wanted == infinity) return;
  const double noise = 1e-7 * std::max(1.0, std::abs(wanted));
  CHECK(std::abs(result.objective - wanted) <= noise);
  CHECK(std::abs(result.bound - wanted) <= noise);
  CHECK(by_branch_and_cut(program, {.cutoff = wanted - 1000 * noise}, stop).status == MilpStatus::infeasible);
  CHECK(by_branch_and_cut(program, {.cutoff = wanted + 1000 * noise}, stop).objective <= wanted + noise);
  CHECK(by_branch_and_cut(program, {.nodes = 2}, stop).bound <= wanted + noise);
  const MilpResult rough = by_branch_and_cut(program, {.gap = 0.1}, stop);
  CHECK(rough.bound <= wanted + noise);
  CHECK(rough.objective - rough.bound <= 0.1 * std::max(1.0, std::abs(rough.objective)) + noise);
}

TEST_CASE("branch and cut agrees with brute force, whichever of its parts are on") {
  for (const int seed : seeds(800)) {
    CAPTURE(seed);
    const LinearProgram program = draw_milp(seed);
    Draw draw(seed);
    if (LpSolver(program).solve() != LpStatus::unbounded)
      check_branch_and_cut(program, Listing(program).least(program.cost), draw);
  }
}

TEST_CASE("branch and cut agrees with the depth-first search where trees are deeper") {
  for (const int seed : seeds(30)) {
    CAPTURE(seed);
    Draw draw(seed);
    std::vector<double> through;
    const Shape shape{.columns = 24, .rows = 12, .tight = 0, .integers = 0.85};
    const LinearProgram program = seed % 2 == 0 ? random_lot_sizing(draw, 4, 5) : random_program(draw, shape, through);
    check_branch_and_cut(program, MilpSolver(program, {}, Method::dense).solve().objective, draw);
  }
}

TEST_CASE("the heuristics give points of the MILP, and a dive leaves its LP as it was") {
  std::map<std::string, int> successes;
  for (const int seed : seeds(300)) {
    CAPTURE(seed);
    const LinearProgram program = draw_milp(seed);
    LpSolver lp(program);
    if (lp.solve() != LpStatus::optimal) continue;
    const double relaxed = lp.objective();
    const auto check = [&](const std::string& name, const std::vector<double>& point) {
      if (point.empty()) return;
      CHECK_MESSAGE(is_point_of(program, point), name);
      ++successes[name];
    };
    const std::vector<double> dived = dive(program, lp, Rounding::nearest, infinity, {});
    check("nearest", dived);
    check("locks", dive(program, lp, Rounding::locks, infinity, {}));
    CHECK(lp.objective() == relaxed);
    CHECK(std::ranges::equal(lp.upper().first(lp.columns()), program.upper));
    check("greedy", greedy_point(program, {}));
    check("RENS", search_neighbourhood(program, rens_bounds(program, lp.point()), {}, {}).point);
    if (dived.empty()) continue;
    std::vector<double> incumbent = dived;
    for (int column = 0; column < program.columns(); ++column) {
      if (program.integer[column] != 0) incumbent[column] = std::rint(incumbent[column]);
    }
    check("RINS", search_neighbourhood(program, rins_bounds(program, lp.point(), incumbent), {}, {}).point);
  }
  CHECK(successes.size() == 5);
  for (const auto& count : successes) CHECK_MESSAGE(count.second > 30, count.first);
}

}  // namespace
}  // namespace mlv::testing
