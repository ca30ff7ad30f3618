#include <doctest/doctest.h>

#include "compiler/problem/reformulations/variants.hpp"
#include "runtime/analysis/evaluate.hpp"
#include "runtime/analysis/functions/sweep.hpp"
#include "tests/support/tiny_games.hpp"

namespace mlv::testing {
namespace {

/// Nothing where no piece holds t, its open ends left out.
std::optional<double> value_at(const Functions::Pieces& pieces, double t) {
  std::optional<double> value;
  for (const FunctionPiece& piece : pieces) {
    if ((piece.open_from ? t > piece.from + 1e-9 : t >= piece.from - 1e-9) &&
        (piece.open_to ? t < piece.to - 1e-9 : t <= piece.to + 1e-9)) {
      CHECK(value.value_or(piece.line.at(t)) == doctest::Approx(piece.line.at(t)));
      value = piece.line.at(t);
    }
  }
  return value;
}

void check_value(const Functions::Pieces& pieces, double t, double wanted) {
  CAPTURE(t);
  const std::optional<double> found = value_at(pieces, t);
  REQUIRE(found.has_value() == std::isfinite(wanted));
  if (found) CHECK(*found == doctest::Approx(wanted));
}

/// The second stage of Examples 2 and 3 of Bolusani, Coniglio, Ralphs and Tahernejad.
Problem published_example() {
  Problem problem{
      .rows = {{"balance", RowRole::second_stage, {{0, 2}, {1, 5}, {2, -2}, {3, -2}, {4, 5}, {5, 5}}, 0, 0}},
      .leader = {.terms = {{0, 6}, {1, 4}, {2, 3}, {3, 4}, {4, 5}, {5, 7}}}};
  for (int column = 0; column < 6; ++column)
    problem.variables.push_back({"y" + std::to_string(column + 1), 0, infinity, column < 3});
  problem.follower = problem.leader;
  return problem;
}

TEST_CASE("the tree of the paper's Example 3 has its nodes' functions") {
  const Functions first = sweep(published_example(), {.line = {.row = 0}, .range = {-10, 10}, .places = {3.5}});
  CHECK(first.nodes.size() == 3);
  for (const double t : {0.0, 2.0, 4.5, 5.0}) check_value(first.dual, t, value_at(first.value, t).value());
  check_value(first.value, 9.5, 8.5);
  CHECK(value_at(first.dual, 9.5).value() < 8);

  const Functions second = sweep(published_example(), {.line = {.row = 0}, .range = {-10, 10}, .places = {3.5, 9.5}});
  const std::vector<std::tuple<int, double, double>> wanted{
      {-1, 0.8, 0}, {0, 1, 0}, {0, -1.5, 11.5}, {2, 1, -1}, {2, -1.5, 23}};
  REQUIRE(second.nodes.size() == wanted.size());
  for (std::size_t k = 0; k < wanted.size(); ++k) {
    const DualNode& node = second.nodes[k];
    REQUIRE(node.functions.size() == 1);
    CHECK(std::tuple(node.parent, node.functions[0].slope, node.functions[0].intercept) == wanted[k]);
  }
  for (const Functions::Pieces& bound : {second.dual, second.primal}) {
    check_value(bound, 3.5, 3.5);
    check_value(bound, 9.5, 8.5);
  }
}

TEST_CASE("the points of strict local convexity are those of the cheap whole lots") {
  const Functions functions = sweep(published_example(), {.line = {.row = 0}, .range = {-4, 5}});
  std::vector<std::tuple<double, double, std::vector<Term>>> found;
  found.reserve(functions.points.size());
  for (const ConvexPoint& point : functions.points) found.emplace_back(point.at, point.value, point.integer_part);
  CHECK(found == decltype(found){{-4, 6, {{2, 2}}}, {-2, 3, {{2, 1}}}, {0, 0, {}}, {5, 4, {{1, 1}}}});
}

Problem random_problem(Draw& draw, int seed) {
  Problem problem = random_game(draw, {.leaders = 1, .spread = draw.one_of({2, 5}), .scenarios = draw.one_of({1, 3})});
  std::erase_if(problem.rows, [](const Row& row) { return row.role == RowRole::first_stage; });
  problem.variables[0] = {"x", -2, 4};
  if (seed % 3 == 1) problem.deciders = Deciders::pessimistic;
  return seed % 3 == 2 ? without_follower(problem) : problem;
}

TEST_CASE("the objective along a variable agrees with brute force, at its jumps too") {
  int open_ends = 0;
  for (int seed = 0; seed < 90; ++seed) {
    CAPTURE(seed);
    Draw draw(seed);
    const Problem problem = random_problem(draw, seed);
    const Functions::Pieces objective =
        sweep(problem, {.line = {.column = 0, .first_stage = {0}}, .range = {-2, 4}}).objective.value();
    std::vector<double> places{-2, -1.23, 0, 0.5, 1, 2.71, 4};
    for (const FunctionPiece& piece : objective) {
      places.insert(places.end(), {piece.from, (piece.from + piece.to) / 2, piece.to});
      open_ends += piece.open_from + piece.open_to;
    }
    for (const double t : places)
      check_value(objective, t, sign_of(problem.leader.sense) * cost_by_listing(problem, {t, 0, 0, 0}));
  }
  CHECK(open_ends > 50);
}

TEST_CASE("with a mixed second stage and a tail measure, it agrees with evaluation") {
  for (int seed = 0; seed < 90; ++seed) {
    CAPTURE(seed);
    Draw draw(seed);
    Problem problem = random_problem(draw, seed);
    for (int column = draw.between(1, 3); column < 4; ++column) problem.variables[column].integer = false;
    problem.risk = {0.25, 0.25, {{0.5, 0.5}}};
    const Functions::Pieces objective =
        sweep(problem, {.line = {.column = 0, .first_stage = {0}}, .range = {-2, 4}}).objective.value();
    for (int step = 0; step <= 12; ++step) {
      const double t = -2 + 0.5 * step;
      check_value(objective, t, evaluate(problem, {&t, 1}, {.threads = 1}).objective.value_or(infinity));
    }
  }
}

}  // namespace
}  // namespace mlv::testing
