#include <map>

#include <doctest/doctest.h>

#include "compiler/problem/reformulations/variants.hpp"
#include "runtime/algorithms/benders/leaf_cut.hpp"
#include "runtime/algorithms/registry.hpp"
#include "tests/support/tiny_games.hpp"
#include "tests/support/trials.hpp"

namespace mlv::testing {
namespace {

using Tally = std::map<std::string, long>;

double optimum_by(const Stop& stop, std::string_view algorithm, const Problem& problem, Tally& tally) {
  Run run({.stop = stop});
  if (choose_algorithm(problem, algorithm).algorithm->solve(problem, run) == Conclusion::unbounded) return -infinity;
  ++tally[std::string(algorithm)];
  for (const auto& [name, count] : run.counts()) tally[name] += count;
  return run.incumbent();
}

void check_every_algorithm(const Stop& stop, const Problem& problem, double wanted, Tally& tally) {
  for (const std::string& algorithm : algorithms_for(problem)) {
    CAPTURE(algorithm);
    const double found = optimum_by(stop, algorithm, problem, tally);
    CHECK((found == wanted || std::abs(found - wanted) < 1e-6 * std::max(1.0, std::abs(wanted))));
  }
}

void make_continuous(Problem& problem, int from, int to) {
  for (int column = from; column < to; ++column) problem.variables[column].integer = false;
}

TEST_CASE("every algorithm agrees with brute force, whoever decides the second stage") {
  Tally tally;
  int ties_that_matter = 0;
  for (const Trial trial : trials(600)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    Problem problem = random_game(
        draw,
        {.widest = draw.one_of({1, 4}), .spread = draw.one_of({1, 2, 9}), .scenarios = draw.one_of({1, 1, 2, 6})});
    const double optimistic = optimum_by_listing(problem);
    if (trial.seed % 3 == 1) problem.deciders = Deciders::pessimistic;
    if (trial.seed % 3 == 2) problem = without_follower(problem);
    const double wanted = optimum_by_listing(problem);
    ties_that_matter += wanted > optimistic + 1e-6;
    check_every_algorithm(trial.stop(), problem, wanted, tally);
  }
  CHECK(ties_that_matter > 18);
  for (const char* name : {"benders", "value-function", "leaf_cuts", "primal_function_branchings"})
    CHECK(tally[name] > 60);
}

TEST_CASE("the methods for a continuous follower agree with each other") {
  Tally tally;
  for (const Trial trial : trials(300)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    Problem problem = random_game(draw, {.spread = draw.one_of({1, 2, 9}), .scenarios = draw.one_of({1, 1, 2})});
    if (trial.seed % 2 == 1) problem.deciders = Deciders::pessimistic;
    make_continuous(problem, problem.first_stage_size, problem.size());
    check_every_algorithm(trial.stop(), problem, optimum_by(trial.stop(), "branch-and-cut", problem, tally), tally);
  }
  CHECK(tally["kkt"] == std::ssize(trials(300)));
}

TEST_CASE("benders takes a continuous first stage, where it must branch on leaves") {
  Tally tally;
  for (const Trial trial : trials(300)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    Problem problem = without_follower(random_game(draw, {.scenarios = draw.one_of({1, 3})}));
    make_continuous(problem, 0, draw.between(1, 2));
    const double wanted = optimum_by(trial.stop(), "extensive-form", problem, tally);
    const double found = optimum_by(trial.stop(), "benders", problem, tally);
    CHECK((found == wanted || std::abs(found - wanted) < 1e-6));
  }
  CHECK(tally["leaf_branchings"] > 60);
}

TEST_CASE("scenarios that differ in right-hand sides alone share one dual function") {
  Problem problem{.variables = {{"x", 0, 3, true}, {"y", 0, 9, true}},
                  .first_stage_size = 1,
                  .rows = {{.role = RowRole::second_stage, .terms = {{0, 1}, {1, 2}}, .lower = 0}},
                  .leader = {.terms = {{0, 1}, {1, 3}}},
                  .follower = {.terms = {{1, 3}}},
                  .scenarios = {}};
  for (const double demand : {3, 6, 7, 12})
    problem.scenarios.push_back({"", 0.25, {{Change::Target::row_lower, 0, -1, demand}}});
  Tally tally;
  CHECK(optimum_by({}, "benders", problem, tally) == doctest::Approx(optimum_by_listing(problem)));
  CHECK(tally["dual_functions"] == 1);
}

TEST_CASE("the cut from several leaves lies below each in the whole box, and touches the least at a corner") {
  for (int seed = 0; seed < 300; ++seed) {
    Draw draw(seed);
    const auto number = [&](int low, int high) { return 1.0 * draw.between(low, high); };
    const std::vector<Interval> box{{0, 1}, {-1, 2}, {1, 3}};
    std::vector<Affine> leaves(draw.between(1, 4));
    for (Affine& leaf : leaves) leaf = {number(-9, 9), {number(-9, 9), number(-9, 9), number(-9, 9)}};
    const auto least = [&](const std::vector<double>& at) {
      return std::ranges::min(leaves, {}, [&](const Affine& leaf) { return leaf.at(at); }).at(at);
    };
    const std::vector<double> point{number(0, 1), number(-1, 2), 3};
    const Affine cut = below_all(leaves, box, point).value();
    if (point[1] == -1 || point[1] == 2) CHECK(cut.at(point) == doctest::Approx(least(point)));
    for (int corner = 0; corner < 8; ++corner) {
      const std::vector<double> at{corner % 2 * 1.0, corner / 2 % 2 == 0 ? -1.0 : 2.0, corner < 4 ? 1.0 : 3.0};
      CHECK(cut.at(at) <= least(at) + 1e-9);
    }
  }
}

}  // namespace
}  // namespace mlv::testing
