#include <doctest/doctest.h>

#include "compiler/problem/reformulations/variants.hpp"
#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/algorithms/common/recourse_cuts/projection.hpp"
#include "runtime/algorithms/common/recourse_cuts/recourse_cuts.hpp"
#include "runtime/engine/milp_solver.hpp"
#include "tests/support/tiny_games.hpp"
#include "tests/support/trials.hpp"

namespace mlv::testing {
namespace {

double by_decomposition(const Stop& stop, const Problem& problem, int threads = 1) {
  Run run({.stop = stop, .threads = threads});
  return solve_by_recourse_cuts(problem, run) == Conclusion::unbounded ? -infinity : run.incumbent();
}

bool same(double got, double wanted) {
  return got == wanted || std::abs(got - wanted) < 1e-6 * std::max(1.0, std::abs(wanted));
}

TEST_CASE("the tree over the first stage agrees with brute force, with and without a follower") {
  int feasible = 0;
  for (const Trial trial : trials(150)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    Problem problem = random_game(
        draw, {.leaders = 3, .followers = 2, .widest = draw.one_of({1, 2}), .scenarios = draw.between(1, 9)});
    if (draw.chance(0.5)) problem = without_follower(problem);
    const double wanted = optimum_by_listing(problem);
    CHECK(same(by_decomposition(trial.stop(), problem, draw.between(1, 2)), wanted));
    feasible += wanted < infinity;
  }
  CHECK(feasible > 96);
}

/// Continuous recourse, with some bounds missing, under a first stage of either kind and any risk measure.
Problem random_recourse(Draw& draw) {
  Problem problem = without_follower(
      random_game(draw, {.leaders = draw.between(1, 5), .followers = 4, .scenarios = draw.between(1, 40)}));
  const double open = draw.one_of({0.0, 0.3});
  const double integers = draw.one_of({0.0, 0.5});
  for (int column = 0; column < problem.size(); ++column) {
    Variable& variable = problem.variables[column];
    variable.integer = problem.is_first_stage(column) && draw.chance(integers);
    if (variable.integer) continue;
    if (draw.chance(open)) variable.lower = -infinity;
    if (draw.chance(open)) variable.upper = infinity;
  }
  problem.risk = draw.one_of<Risk>({{}, {}, {0, 1, {}}, {0.5, 0, {{0.5, 0.8}}}});
  if (problem.risk.expectation == 0) {
    // A scenario that is unbounded alone would not show in the flat model's worst case.
    for (Scenario& scenario : problem.scenarios) {
      std::erase_if(scenario.changes, [&](const Change& change) { return change.column >= problem.first_stage_size; });
    }
  }
  // A tight last scenario calls for feasibility cuts.
  std::erase_if(problem.scenarios.back().changes,
                [](const Change& change) { return change.target == Change::Target::row_upper; });
  problem.scenarios.back().changes.push_back(
      {Change::Target::row_upper, 0, -1, problem.rows[0].upper - draw.one_of({0, 0, 15, 60})});
  return problem;
}

TEST_CASE("the L-shaped method agrees with the flat model, also where that is infeasible or unbounded") {
  std::map<MilpStatus, int> outcomes;
  for (const Trial trial : trials(1000)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    const Problem problem = random_recourse(draw);
    const FlatProgram flat = flat_program(problem);
    const MilpResult wanted = solve_milp(flat.program);
    const double got = by_decomposition(trial.stop(), problem);
    CHECK_MESSAGE(same(got, wanted.objective + flat.offset), got, " against ", wanted.objective + flat.offset);
    ++outcomes[wanted.status];
  }
  CHECK(outcomes[MilpStatus::optimal] > 600);
  CHECK(outcomes[MilpStatus::infeasible] > 12);
  CHECK(outcomes[MilpStatus::unbounded] > 60);
}

TEST_CASE("the L-shaped method gives the very same value on any number of threads") {
  for (const Trial trial : trials(50)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    const Problem problem = random_recourse(draw);
    CHECK(by_decomposition(trial.stop(), problem, 1) == by_decomposition(trial.stop(), problem, 3));
  }
}

TEST_CASE("a projection onto the simplex drops rows that stop binding") {
  // The nearest point subtracts 0.35 from each entry and stops at 0.
  std::vector<Constraint> rows{{.terms = {{0, 1}}, .upper = 0.9}, {{{0, 1}, {1, 1}, {2, 1}}, 1, 1}};
  for (int column = 0; column < 3; ++column) rows.push_back({{{column, 1}}, 0});
  const auto separate = [&](std::span<const double> point) -> std::optional<Constraint> {
    for (const Constraint& row : rows) {
      if (!holds(row.terms, {row.lower, row.upper}, point, 1e-12)) return row;
    }
    return std::nullopt;
  };
  const std::vector<double> nearest = project({1, 0.7, -0.2}, separate).value_or(std::vector<double>(3));
  CHECK(nearest[0] == doctest::Approx(0.65));
  CHECK(nearest[1] == doctest::Approx(0.35));
  CHECK(nearest[2] == doctest::Approx(0));
  rows.push_back({{{2, 1}}, 2});
  CHECK_FALSE(project({1, 0.7, -0.2}, separate));
}

}  // namespace
}  // namespace mlv::testing
