#include "runtime/analysis/explain/explain.hpp"

#include <map>
#include <set>

#include <doctest/doctest.h>

#include "compiler/problem/reformulations/variants.hpp"
#include "runtime/algorithms/registry.hpp"
#include "runtime/analysis/explain/conflict.hpp"
#include "runtime/analysis/solve.hpp"
#include "tests/support/tiny_games.hpp"

namespace mlv::testing {
namespace {

/// Rows that are pushed away from the point that they were drawn through. Each stands on a line of its own.
Problem strained_game(Draw& draw) {
  Problem problem = random_game(draw, {.followers = 2, .widest = 3, .spread = 4});
  for (int more = draw.between(1, 3); more > 0; --more) {
    const RowRole role =
        draw.one_of({RowRole::first_stage, RowRole::second_stage, RowRole::coupling, RowRole::coupling});
    problem.rows.push_back({.role = role,
                            .terms = random_terms(draw, {.spread = 4}, 0, role == RowRole::first_stage ? 2 : 4),
                            .upper = 1.0 * draw.between(-6, 3)});
  }
  for (int line = 0; Row & row : problem.rows) row.line = ++line;
  return problem;
}

Problem keeping(Problem problem, const std::function<bool(const Row&)>& is_kept) {
  std::erase_if(problem.rows, [&](const Row& row) { return !is_kept(row); });
  return problem;
}

bool is_feasible(const Problem& problem) { return optimum_by_listing(problem) < infinity; }

TEST_CASE("the cause of infeasibility is the true one, and its constraints are irreducible") {
  std::map<std::string, int> causes;
  for (int seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    Draw draw(seed);
    const Problem problem = strained_game(draw);
    if (is_feasible(problem)) continue;
    Result result{.status = Status::infeasible};
    explain(problem, result);
    const auto holds_without = [&](RowRole role) {
      return is_feasible(keeping(problem, [&](const Row& row) { return row.role < role; }));
    };
    const std::string cause = !holds_without(RowRole::second_stage) ? "first-stage-conflict"
                              : !holds_without(RowRole::coupling)   ? "second-stage-conflict"
                                                                    : "reaction-breaks-coupling";
    REQUIRE(result.diagnostics.front().code == cause);
    std::set<int> lines;
    for (const Diagnostic& diagnostic : result.diagnostics) {
      if (diagnostic.code == "conflicting-constraint") lines.insert(diagnostic.line);
    }
    const bool is_choice = is_feasible(without_follower(problem));
    ++causes[is_choice ? "choice" : cause];
    const auto holds_but_for = [&](int line) {
      return is_feasible(keeping(is_choice ? problem : without_follower(problem), [&](const Row& row) {
        return (is_choice && row.role != RowRole::coupling) || (lines.contains(row.line) && row.line != line);
      }));
    };
    CHECK(!holds_but_for(0));
    for (const int line : lines) CHECK(holds_but_for(line));
  }
  CHECK(causes.size() == 4);
  for (const auto& counted : causes) CHECK(counted.second >= 5);
}

TEST_CASE("few subset among many take few tests, and a limit leaves a set that still holds them") {
  std::vector<int> items(4096);
  for (int k = 0; k < 4096; ++k) items[k] = k;
  int tests = 0;
  int most = 1000;
  const auto test = [&](std::span<const int> some) {
    if (++tests > most) throw Stopped(Limit::time);
    return std::ranges::includes(some, std::vector{7, 2048, 4095});
  };
  CHECK(reduced(items, test).items == std::vector{7, 2048, 4095});
  CHECK(tests < 100);
  tests = 0;
  most = 9;
  const IrreducibleSubset early = reduced(items, test);
  CHECK(!early.is_irreducible);
  CHECK(std::ranges::includes(early.items, std::vector{7, 2048, 4095}));
}

TEST_CASE("no start changes the optimum of any algorithm") {
  for (int seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    Draw draw(seed);
    Problem problem = random_game(draw, {.followers = 2, .scenarios = draw.one_of({1, 6})});
    if (seed % 2 == 1) problem = without_follower(problem);
    for (int column = seed % 4 == 3 ? 0 : problem.size(); column < problem.size(); ++column)
      problem.variables[column].integer = false;
    const Result plain = solve(problem, {.threads = 1});
    const std::vector<std::optional<double>> start{draw.between(-2, 4),
                                                   draw.one_of<std::optional<double>>({0.5, 1, std::nullopt})};
    for (const std::string& algorithm : algorithms_for(problem)) {
      CAPTURE(algorithm);
      const Result started = solve(problem, {.algorithm = algorithm, .threads = 1, .start = start});
      CHECK(started.status == plain.status);
      CHECK(started.objective.value_or(0) == doctest::Approx(plain.objective.value_or(0)));
    }
  }
}

}  // namespace
}  // namespace mlv::testing
