#include <map>
#include <set>

#include <doctest/doctest.h>

#include "compiler/problem/reformulations/variants.hpp"
#include "runtime/algorithms/benders/leaf_cut.hpp"
#include "runtime/algorithms/registry.hpp"
#include "tests/support/tiny_games.hpp"
#include "tests/support/trials.hpp"

namespace mlv::testing {
namespace {

/// For each algorithm, how often it ended as "optimal", "infeasible" or "unbounded", and what its runs counted.
using Tally = std::map<std::string, std::map<std::string, long>>;
using Names = std::vector<std::string>;

double optimum_by(const Stop& stop, const std::string& algorithm, const Problem& problem, Tally& tally) {
  Run run({.stop = stop});
  const Conclusion conclusion = choose_algorithm(problem, algorithm).algorithm->solve(problem, run);
  const double optimum = conclusion == Conclusion::unbounded ? -infinity : run.incumbent();
  ++tally[algorithm][std::isfinite(optimum) ? "optimal" : optimum > 0 ? "infeasible" : "unbounded"];
  for (const auto& [name, count] : run.counts()) tally[algorithm][name] += count;
  return optimum;
}

void check_algorithms(const Names& names, const Stop& stop, const Problem& problem, double wanted, Tally& tally) {
  for (const std::string& algorithm : names) {
    CAPTURE(algorithm);
    const double found = optimum_by(stop, algorithm, problem, tally);
    CAPTURE(found);
    CAPTURE(wanted);
    CHECK((found == wanted || std::abs(found - wanted) < 1e-6 * std::max(1.0, std::abs(wanted))));
  }
}

void check_each_exceeds(const Names& names, Tally& tally, const std::string& figure, long least) {
  CAPTURE(figure);
  for (const std::string& algorithm : names) {
    CAPTURE(algorithm);
    CHECK(tally[algorithm][figure] > least);
  }
}

void make_continuous(Problem& problem, int from, int to) {
  for (int column = from; column < to; ++column) problem.variables[column].integer = false;
}

TEST_CASE("every algorithm agrees with brute force, whoever decides the second stage") {
  std::map<Deciders, Tally> tallies;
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
    check_algorithms(algorithms_for(problem), trial.stop(), problem, wanted, tallies[problem.deciders]);
  }
  CHECK(ties_that_matter > 18);
  check_each_exceeds({"branch-and-cut", "value-function", "benders"}, tallies[Deciders::optimistic], "optimal", 150);
  check_each_exceeds({"branch-and-cut", "value-function"}, tallies[Deciders::pessimistic], "optimal", 150);
  check_each_exceeds({"extensive-form", "integer-l-shaped", "benders", "dual-decomposition"}, tallies[Deciders::one],
                     "optimal", 150);
  check_each_exceeds({"value-function", "benders"}, tallies[Deciders::optimistic], "primal_function_branchings", 60);
  check_each_exceeds({"value-function"}, tallies[Deciders::pessimistic], "primal_function_branchings", 60);
  for (const Deciders deciders : {Deciders::optimistic, Deciders::one})
    CHECK(tallies[deciders]["benders"]["leaf_cuts"] > 60);
}

TEST_CASE("the methods for a continuous follower agree with each other") {
  Tally tally;
  Tally reference;
  for (const Trial trial : trials(300)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    Problem problem = random_game(draw, {.spread = draw.one_of({1, 2, 9}), .scenarios = draw.one_of({1, 1, 2})});
    if (trial.seed % 2 == 1) problem.deciders = Deciders::pessimistic;
    make_continuous(problem, problem.first_stage_size, problem.size());
    const double wanted = optimum_by(trial.stop(), "branch-and-cut", problem, reference);
    check_algorithms(algorithms_for(problem), trial.stop(), problem, wanted, tally);
  }
  CHECK(tally["kkt"]["optimal"] + tally["kkt"]["infeasible"] == std::ssize(trials(300)));
  check_each_exceeds({"branch-and-cut", "value-function", "kkt"}, tally, "optimal", 250);
  check_each_exceeds({"benders"}, tally, "optimal", 120);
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
  CHECK(tally["benders"]["optimal"] > 250);
  CHECK(tally["benders"]["leaf_branchings"] > 60);
}

/// The leader may block items of a knapsack, must block so many, and has a budget that may not allow that.
Problem knapsack_game(Draw& draw) {
  constexpr int items = 4;
  Problem problem{.deciders = Deciders::optimistic, .first_stage_size = items};
  for (int column = 0; column < 2 * items; ++column)
    problem.variables.push_back({"v" + std::to_string(column), 0, 1, true});
  problem.rows = {{.upper = 1.0 * draw.between(2, 9)},
                  {.lower = 1.0 * draw.between(0, 3)},
                  {.role = RowRole::second_stage, .upper = 1.0 * draw.between(5, 15)}};
  for (int item = 0; item < items; ++item) {
    problem.rows[0].terms.push_back({item, 1.0 * draw.between(1, 6)});
    problem.rows[1].terms.push_back({item, 1});
    problem.rows[2].terms.push_back({items + item, 1.0 * draw.between(1, 9)});
    problem.rows.push_back({"", RowRole::second_stage, {{item, 1}, {items + item, 1}}, -infinity, 1});
    problem.leader.terms.push_back({items + item, 1.0 * draw.between(1, 9)});
  }
  problem.follower = {"", Sense::maximize, problem.leader.terms};
  return problem;
}

/// Each row of the second stage limits one variable by the first stage, so that whole first decisions have whole
/// optimal reactions even where the variables are continuous. Such a row may leave no room.
Problem game_with_whole_vertices(Draw& draw) {
  Problem problem = random_game(draw, {.followers = 2});
  std::erase_if(problem.rows, [](const Row& row) { return row.role != RowRole::first_stage; });
  for (const int column : {2, 3}) {
    Row row{"", RowRole::second_stage, random_terms(draw, {.spread = 2}, 0, 2), 1.0 * draw.between(-1, 4)};
    row.terms.push_back({column, 1});
    problem.rows.insert(problem.rows.begin(), row);
  }
  problem.scenarios = {{"a", 0.25}, {"b", 0.75, {{Change::Target::row_lower, 0, -1, problem.rows[0].lower + 1}}}};
  return problem;
}

/// An equation that need not have a whole solution makes many of these infeasible.
Problem game_with_equation(Draw& draw) {
  Problem problem = random_game(draw, {.scenarios = draw.one_of({1, 2})});
  const double side = draw.between(-9, 9);
  problem.rows.push_back({"", RowRole::second_stage, random_terms(draw, {}, 0, problem.size()), side, side});
  return problem;
}

/// Adds a column that only lowers the leader's cost, so that a feasible problem is unbounded. It is of the second
/// stage, unless a pessimistic follower would leave it at 0 there.
void add_endless_gain(Problem& problem) {
  const int column = problem.deciders == Deciders::pessimistic ? problem.first_stage_size++ : problem.size();
  const auto make_room = [&](auto& items) {
    for (auto& item : items) item.column += item.column >= column;
  };
  for (Row& row : problem.rows) make_room(row.terms);
  for (Scenario& scenario : problem.scenarios) make_room(scenario.changes);
  make_room(problem.leader.terms);
  make_room(problem.follower.terms);
  problem.variables.insert(problem.variables.begin() + column, {"gain", 0, infinity});
  set_coefficient(problem.leader.terms, column, -sign_of(problem.leader.sense));
  if (problem.deciders == Deciders::one)
    set_coefficient(problem.follower.terms, column, -sign_of(problem.leader.sense));
}

/// A class of problems whose optimum brute force gives, and the algorithms that must take each of them.
struct Family {
  std::string name;
  Problem (*draw)(Draw&);
  Deciders deciders;
  Names bounded;
  Names unbounded;  ///< Those that take it with an endless gain too.
  bool is_continuous = false;
};

std::vector<Family> families() {
  const Names bilevel{"branch-and-cut", "value-function", "rational"};
  const Names recourse{"extensive-form", "integer-l-shaped", "benders", "dual-decomposition", "rational"};
  const auto with = [](Names names, const Names& more) {
    names.insert(names.end(), more.begin(), more.end());
    return names;
  };
  return {{"optimistic", game_with_equation, Deciders::optimistic, with(bilevel, {"benders"}), bilevel},
          {"pessimistic", game_with_equation, Deciders::pessimistic, bilevel, bilevel},
          {"integer recourse", game_with_equation, Deciders::one, recourse, recourse},
          {"continuous follower", game_with_whole_vertices, Deciders::optimistic, with(bilevel, {"benders", "kkt"}),
           with(bilevel, {"kkt"}), true},
          {"continuous recourse", game_with_whole_vertices, Deciders::one, with(recourse, {"l-shaped"}),
           with(recourse, {"l-shaped"}), true},
          {"interdiction", knapsack_game, Deciders::optimistic, with(bilevel, {"benders", "interdiction"}), {}}};
}

TEST_CASE("each algorithm proves optimality, infeasibility and unboundedness in each class that it takes") {
  std::set<std::string> tried;
  for (const Family& family : families()) {
    CAPTURE(family.name);
    Tally tally;
    for (const Trial trial : trials(80)) {
      CAPTURE(trial);
      Draw draw(trial.seed);
      Problem problem = family.draw(draw);
      if (family.deciders == Deciders::one) problem = without_follower(problem);
      problem.deciders = family.deciders;
      const double wanted = optimum_by_listing(problem);
      if (family.is_continuous) make_continuous(problem, problem.first_stage_size, problem.size());
      check_algorithms(family.bounded, trial.stop(), problem, wanted, tally);
      add_endless_gain(problem);
      check_algorithms(family.unbounded, trial.stop(), problem, wanted < infinity ? -infinity : infinity, tally);
    }
    check_each_exceeds(family.bounded, tally, "optimal", 20);
    check_each_exceeds(family.bounded, tally, "infeasible", 10);
    check_each_exceeds(family.unbounded, tally, "unbounded", 20);
    tried.insert(family.bounded.begin(), family.bounded.end());
  }
  for (const Algorithm& algorithm : algorithms()) {
    const std::string name(algorithm.name);
    CHECK_MESSAGE(tried.contains(name), name, " belongs to no family");
  }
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
  CHECK(tally["benders"]["dual_functions"] == 1);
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
