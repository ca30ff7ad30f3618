#include <doctest/doctest.h>

#include "runtime/algorithms/branch_and_cut/binary_linking_cut.hpp"
#include "runtime/algorithms/branch_and_cut/intersection_cut.hpp"
#include "runtime/algorithms/common/high_point/improvements.hpp"
#include "tests/support/tiny_games.hpp"
#include "tests/support/trials.hpp"

namespace mlv::testing {
namespace {

/// Every bilevel-feasible point, with the activities of the relaxation's rows.
std::vector<std::vector<double>> feasible_points(const Game& game) {
  const Problem& problem = game.problem;
  std::vector<std::vector<double>> points;
  std::vector<double> values(problem.size());
  for_each_point(problem, 0, problem.first_stage_size, values, [&] {
    for (std::vector<double>& point : optimal_reactions(problem, values)) {
      if (!meets(problem, RowRole::first_stage, point) || !meets(problem, RowRole::coupling, point)) continue;
      for (const Constraint& row : game.relaxation.program.rows) point.push_back(dot(row.terms, point));
      points.push_back(point);
    }
  });
  return points;
}

/// The disjunctions of every reaction to a first decision of zeros, and of some improving directions.
std::vector<Disjunction> some_disjunctions(Draw& draw, const Game& game) {
  const Follower& follower = game.followers.front();
  std::vector<Disjunction> disjunctions;
  for (const std::vector<double>& point : optimal_reactions(game.problem, std::vector<double>(game.problem.size()))) {
    disjunctions.push_back(solution_disjunction(game, follower, std::span(point).subspan(follower.first_column)));
  }
  for (int trial = 0; trial < 20; ++trial) {
    const std::vector<Term> direction = random_terms(draw, {.spread = 1}, 0, game.problem.second_stage_size());
    if (dot(direction, follower.stage.program.cost) < -1e-9)
      disjunctions.push_back(direction_disjunction(game, follower, direction));
  }
  return disjunctions;
}

TEST_CASE("no disjunction, and no intersection cut from one, removes a bilevel-feasible point") {
  int cuts = 0;
  for (const Trial trial : trials(200)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    const Problem problem = random_game(draw, {.unit = draw.one_of({1.0, 0.25})});
    const std::optional<Game> game = game_of(problem, trial.stop());
    if (!game) {
      CHECK(optimum_by_listing(problem) == infinity);
      continue;
    }
    Run run({.stop = trial.stop()});
    Node node(game->relaxation, run);
    if (node.lp().solve() != LpStatus::optimal) continue;
    const std::vector<std::vector<double>> points = feasible_points(*game);
    for (const Disjunction& disjunction : some_disjunctions(draw, *game)) {
      CHECK(std::ranges::none_of(points, [&](const auto& point) { return excludes(disjunction, point); }));
      const std::optional<Constraint> cut = intersection_cut(node, within_reach(disjunction, node));
      if (!cut) continue;
      ++cuts;
      CHECK(dot(cut->terms, node.lp().point()) < cut->lower);
      CHECK(std::ranges::all_of(points, [&](const auto& point) { return dot(cut->terms, point) >= cut->lower; }));
    }
  }
  CHECK(cuts > 60);
}

TEST_CASE("no Benders cut for binary linking variables removes a bilevel-feasible point") {
  int cuts = 0;
  for (const Trial trial : trials(300)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    const Problem problem = random_game(draw, {.leaders = 4, .followers = 4, .widest = 1});
    const std::optional<Game> game = game_of(problem, trial.stop());
    if (!game) continue;
    Run run({.stop = trial.stop()});
    Node node(game->relaxation, run);
    if (node.lp().solve() != LpStatus::optimal) continue;
    const std::vector<std::vector<double>> points = feasible_points(*game);
    for (const std::vector<double>& source : points) {
      const Disjunction disjunction = solution_disjunction(*game, game->followers[0], std::span(source).subspan(4, 4));
      if (!excludes(disjunction, node.lp().values())) continue;
      const std::optional<Constraint> cut = binary_linking_cut(*game, node, disjunction);
      if (!cut) continue;
      ++cuts;
      CHECK(
          std::ranges::all_of(points, [&](const auto& point) { return dot(cut->terms, point) <= cut->upper + 1e-9; }));
    }
  }
  CHECK(cuts > 60);
}

}  // namespace
}  // namespace mlv::testing
