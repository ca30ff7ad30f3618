#include <doctest/doctest.h>

#include "compiler/problem/reformulations/variants.hpp"
#include "runtime/algorithms/branch_and_cut/branch_and_cut.hpp"
#include "runtime/algorithms/common/recourse_cuts/recourse_cuts.hpp"
#include "tests/support/tiny_games.hpp"
#include "tests/support/trials.hpp"

namespace mlv::testing {
namespace {

/// The second stage of the optimal reaction that suits the leader best.
std::vector<double> best_reaction(const Problem& realised, const std::vector<double>& values) {
  const auto cost = [&](const std::vector<double>& reaction) {
    if (!meets(realised, RowRole::coupling, reaction)) return infinity;
    return sign_of(realised.leader.sense) * dot(realised.leader.terms, reaction);
  };
  const std::vector<double> best = std::ranges::min(optimal_reactions(realised, values), {}, cost);
  return {best.begin() + realised.first_stage_size, best.end()};
}

std::optional<KnownPoint> optimal_point_by_listing(const Problem& problem) {
  double least = infinity;
  std::vector<double> best;
  std::vector<double> values(problem.size());
  for_each_point(problem, 0, problem.first_stage_size, values, [&] {
    const double cost = cost_by_listing(problem, values);
    if (cost < least) best = values;
    least = std::min(least, cost);
  });
  if (least == infinity) return std::nullopt;
  KnownPoint known{{{best.begin(), best.begin() + problem.first_stage_size}, {}}, least};
  for (const Scenario& scenario : problem.scenarios)
    known.point.second_stage.push_back(best_reaction(realise(problem, scenario), best));
  return known;
}

using Solve = Conclusion (*)(const Problem&, Run&);

/// Returns whether the problem has a point to follow.
bool follow_optimum(const Stop& stop, const Problem& problem, Solve solve, int threads) {
  const std::optional<KnownPoint> known = optimal_point_by_listing(problem);
  if (!known) return false;
  Run run({.stop = stop, .threads = threads, .known = known});
  CHECK_NOTHROW(static_cast<void>(solve(problem, run)));
  CHECK(run.incumbent() == doctest::Approx(known->objective).epsilon(1e-7));
  return true;
}

TEST_CASE("no step of branch and cut removes an optimal point") {
  int followed = 0;
  for (const Trial trial : trials(400)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    const auto shape = draw.one_of<GameShape>({{.leaders = 4, .followers = 5, .widest = 1},
                                               {.widest = 5, .spread = 40},
                                               {.widest = 5, .spread = 2},
                                               {.unit = 0.1},
                                               {.scenarios = 3}});
    const Problem problem = random_game(draw, shape);
    followed += follow_optimum(trial.stop(), problem, branch_and_cut, 1 + trial.seed % 2) ? 1 : 0;
  }
  CHECK(followed > 300);
}

TEST_CASE("no step of the tree over the first stage removes an optimal point") {
  int followed = 0;
  for (const Trial trial : trials(150)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    const Problem game =
        random_game(draw, {.leaders = 3, .followers = 2, .widest = 2, .scenarios = 1 + trial.seed % 9});
    const Problem problem = trial.seed % 2 == 0 ? game : without_follower(game);
    followed += follow_optimum(trial.stop(), problem, solve_by_recourse_cuts, 1) ? 1 : 0;
  }
  CHECK(followed > 96);
}

TEST_CASE("both trees notice a point that is claimed wrongly") {
  // The follower takes y = 0 whatever x is, so the claim that y = 1 costs -1 is false.
  const Problem problem{.deciders = Deciders::optimistic,
                        .variables = {{"x", 0, 1, true}, {"y", 0, 1, true}},
                        .first_stage_size = 1,
                        .rows = {{.role = RowRole::second_stage, .terms = {{0, 1}, {1, 1}}, .lower = 0, .upper = 1}},
                        .leader = {.terms = {{1, -1}}},
                        .follower = {.terms = {{1, 1}}}};
  for (const Solve solve : {branch_and_cut, solve_by_recourse_cuts}) {
    Run run({.known = KnownPoint{{{0}, {{1}}}, -1}});
    CHECK_THROWS_AS(static_cast<void>(solve(problem, run)), KnownPointLost);
  }
}

}  // namespace
}  // namespace mlv::testing
