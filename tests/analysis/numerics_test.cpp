#include <cstdlib>
#include <map>

#include <doctest/doctest.h>

#include "compiler/problem/variants.hpp"
#include "runtime/algorithms/registry.hpp"
#include "runtime/analysis/solve.hpp"
#include "tests/analysis/disguise.hpp"
#include "tests/support/tiny_games.hpp"

namespace mlv::testing {
namespace {

/// Those that once failed, and the first few. MLV_SEEDS asks for more.
std::vector<int> seeds() {
  std::vector<int> all{2032, 3315, 10006, 11447, 15603, 17387, 19977, 21637, 22237, 25718, 33554, 35425};
  const char* const wanted = std::getenv("MLV_SEEDS");
  for (int seed = 0; seed < (wanted == nullptr ? 500 : std::atoi(wanted)); ++seed) all.push_back(seed);
  return all;
}

Problem random_interdiction(Draw& draw) {
  constexpr int items = 3;
  Problem problem{.deciders = Deciders::optimistic, .first_stage_size = items, .follower = {.sense = Sense::maximize}};
  problem.rows = {{.role = RowRole::first_stage, .upper = 1.0 * draw.between(2, 8)},
                  {.role = RowRole::second_stage, .upper = 1.0 * draw.between(5, 15)}};
  for (int column = 0; column < 2 * items; ++column) {
    problem.variables.push_back({"v" + std::to_string(column), 0, 1, true});
    problem.rows[column / items].terms.push_back({column, 1.0 * draw.between(1, 9)});
    if (column < items) continue;
    problem.follower.terms.push_back({column, 1.0 * draw.between(1, 9)});
    problem.rows.push_back({.role = RowRole::second_stage, .terms = {{column - items, 1}, {column, 1}}, .upper = 1});
  }
  problem.leader.terms = problem.follower.terms;
  return problem;
}

Problem random_problem(Draw& draw) {
  if (draw.chance(0.1)) return random_interdiction(draw);
  Problem problem = random_game(draw, {.widest = draw.one_of({1, 4}), .scenarios = draw.one_of({1, 1, 3})});
  const int kind = draw.between(0, 4);
  if (kind == 2) problem.deciders = Deciders::pessimistic;
  if (kind > 2) problem = without_follower(problem);
  for (int column = draw.one_of({0, 2, 4, 5, 5}); column < problem.size(); ++column)
    problem.variables[column].integer = false;
  return problem;
}

/// By brute force where all is integer. Otherwise it is the plain problem's, which a disguise must not change.
std::optional<double> optimum_of(const Problem& problem) {
  if (!std::ranges::all_of(problem.variables, &Variable::integer))
    return solve(problem, {.gap = 0, .threads = 1}).objective;
  const double listed = optimum_by_listing(problem);
  return listed < infinity ? std::optional(sign_of(problem.leader.sense) * listed) : std::nullopt;
}

/// Every algorithm gives the optimum, or says that floating point cannot decide. Returns the share of the latter.
double refusals_under(unsigned kinds) {
  std::map<std::string, int> runs;
  double solves = 0;
  int refusals = 0;
  for (const int seed : seeds()) {
    CAPTURE(seed);
    Draw draw(seed);
    const Problem plain = random_problem(draw);
    const std::optional<double> optimum = optimum_of(plain);
    const Disguise disguise = random_disguise(draw, plain, kinds);
    const Problem problem = disguised(plain, disguise);
    for (const std::string& algorithm : algorithms_for(problem)) {
      CAPTURE(algorithm);
      const Result result = solve(problem, {.algorithm = algorithm, .node_limit = 100'000, .gap = 0, .threads = 1});
      ++runs[algorithm];
      ++solves;
      const std::string said = result.diagnostics.empty() ? "" : result.diagnostics.front().message;
      CAPTURE(said);
      if (result.status == Status::unsupported && result.diagnostics.front().code == "unsupported-numerics") {
        ++refusals;
        continue;
      }
      CHECK(result.status == (optimum ? Status::optimal : Status::infeasible));
      if (optimum && result.status == Status::optimal)
        CHECK(*result.objective / disguise.leader_factor == doctest::Approx(*optimum).epsilon(1e-5));
    }
  }
  CHECK(runs.size() >= algorithms().size() - ((kinds & (shifted | flipped | repeated)) != 0 ? 1 : 0));
  MESSAGE(refusals, " of ", solves, " solves were refused");
  return refusals / solves;
}

TEST_CASE("numerics: rows scaled by 1e-4 to 1e6") { CHECK(refusals_under(scaled_rows) < 0.01); }
TEST_CASE("numerics: continuous columns scaled by 1e-4 to 1e6") { CHECK(refusals_under(scaled_columns) < 0.01); }
TEST_CASE("numerics: objectives scaled by 1e-4 to 1e6") { CHECK(refusals_under(scaled_objectives) < 0.01); }
TEST_CASE("numerics: shifted bounds") { CHECK(refusals_under(shifted) < 0.01); }
TEST_CASE("numerics: flipped senses and repeated rows") { CHECK(refusals_under(flipped | repeated) == 0); }
TEST_CASE("numerics: all of these at once") { CHECK(refusals_under(~0U) < 0.01); }

}  // namespace
}  // namespace mlv::testing
