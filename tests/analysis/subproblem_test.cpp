// One conformance suite for every kind of Subproblem, against listing.

#include <cmath>

#include <doctest/doctest.h>

#include "compiler/problem/reformulations/variants.hpp"
#include "runtime/algorithms/common/high_point/linking_subproblem.hpp"
#include "runtime/algorithms/interdiction/interdiction_subproblem.hpp"
#include "runtime/analysis/two_stage_subproblem.hpp"
#include "runtime/exact/follower.hpp"
#include "runtime/second_stage/reaction_subproblem.hpp"
#include "runtime/second_stage/recourse_lp.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/tiny_games.hpp"

namespace mlv {
namespace {

using testing::Draw;

struct Seen {
  int values = 0;
  int infeasible_states = 0;
  int cuts = 0;
};

struct Contract {
  int state_size = 0;
  bool has_tight_cuts = false;
};

/// Each state that meets the first stage's rows, with the least cost over the first stage's other columns.
std::vector<std::pair<std::vector<double>, double>> values_by_listing(const Problem& problem, int state_size) {
  std::vector<std::pair<std::vector<double>, double>> all;
  std::vector<double> values(problem.size());
  testing::for_each_point(problem, 0, state_size, values, [&] {
    if (state_size == problem.first_stage_size && !testing::meets(problem, RowRole::first_stage, values)) return;
    double best = infinity;
    testing::for_each_point(problem, state_size, problem.first_stage_size, values,
                            [&] { best = std::min(best, testing::cost_by_listing(problem, values)); });
    all.emplace_back(std::vector(values.begin(), values.begin() + state_size), best);
  });
  return all;
}

void check_contract(Subproblem& subproblem, const Problem& problem, Contract contract, Seen& seen) {
  const auto listed = values_by_listing(problem, contract.state_size);
  for (const auto& [state, value] : listed) {
    const Response response = subproblem.evaluate(state);
    ++(value < infinity ? seen.values : seen.infeasible_states);
    if (value == infinity) {
      CHECK(response.value == infinity);
      CHECK(response.outcome != Reaction::Outcome::found);
    } else {
      REQUIRE(response.value == doctest::Approx(value));
      CHECK(response.point.second_stage.size() == problem.scenarios.size());
      CHECK(subproblem.evaluate(state, {.cutoff = value + 0.5}).value == doctest::Approx(value));
      CHECK(subproblem.evaluate(state, {.cutoff = value - 0.5}).value > value - 1e-6);
    }
    const std::optional<BendersCut> cut = subproblem.cut(state);
    CHECK((cut || !contract.has_tight_cuts));
    if (!cut) continue;
    ++seen.cuts;
    if (contract.has_tight_cuts) CHECK(cut->function.at(state) > (value < infinity ? value - 1e-6 : 0));
    for (const auto& [other, its_value] : listed) {
      if (its_value < infinity) CHECK(cut->function.at(other) <= (cut->is_feasibility_cut ? 0 : its_value) + 1e-6);
    }
  }
}

Problem any_game(int seed) {
  Draw draw(seed);
  Problem problem = testing::random_game(draw, {.widest = 2, .scenarios = 1 + seed % 2});
  if (seed % 3 == 1) problem.deciders = Deciders::pessimistic;
  return seed % 3 == 2 ? without_follower(problem) : problem;
}

/// The leader blocks items, of which the follower takes a few. With `needs_one` it must take some, which it cannot
/// once all are blocked. Its matrix is totally unimodular.
Problem blocking_game(Draw& draw, bool needs_one) {
  constexpr int items = 3;
  Problem problem{.deciders = Deciders::optimistic, .first_stage_size = items, .follower = {.sense = Sense::maximize}};
  for (int column = 0; column < 2 * items; ++column)
    problem.variables.push_back({"v" + std::to_string(column), 0, 1, true});
  Row count{.role = RowRole::second_stage, .lower = needs_one ? 1 : -infinity, .upper = 2};
  for (int item = 0; item < items; ++item) {
    problem.rows.push_back({.role = RowRole::second_stage, .terms = {{item, 1}, {items + item, 1}}, .upper = 1});
    count.terms.push_back({items + item, 1});
    problem.leader.terms.push_back({item, 1.0 * draw.between(1, 4)});
    problem.follower.terms.push_back({items + item, 1.0 * draw.between(1, 9)});
  }
  problem.leader.terms.insert(problem.leader.terms.end(), problem.follower.terms.begin(), problem.follower.terms.end());
  problem.rows.push_back(count);
  problem.scenarios = {{"two", 0.25}, {"one", 0.75, {{Change::Target::row_upper, items, -1, 1}}}};
  return problem;
}

template <class Check>
Seen over_seeds(const Check& check) {
  Seen seen;
  for (const int seed : testing::seeds(30)) {
    INFO("seed ", seed);
    check(seed, seen);
  }
  CHECK(seen.values >= 30);
  CHECK(seen.infeasible_states >= 5);
  return seen;
}

TEST_CASE("reactions, in floating point and in rational numbers, are subproblems") {
  over_seeds([](int seed, Seen& seen) {
    const Problem problem = any_game(seed);
    ReactionSubproblem reactions(problem, {}, 1);
    check_contract(reactions, problem, {problem.first_stage_size}, seen);
    exact::RationalSubproblem rational(problem, {}, 1);
    check_contract(rational, problem, {problem.first_stage_size}, seen);
  });
}

TEST_CASE("what lies below the linking variables is a subproblem") {
  over_seeds([](int seed, Seen& seen) {
    const Problem problem = any_game(seed);
    if (problem.deciders == Deciders::one) return;
    const std::optional<Game> game = game_of(problem, {});
    if (!game || std::ssize(game->linking) < problem.first_stage_size) return;
    Run run({});
    LinkingSubproblem subproblem(*game, run);
    check_contract(subproblem, problem, {problem.first_stage_size}, seen);
  });
}

TEST_CASE("an interdiction game's followers are a subproblem with tight cuts") {
  over_seeds([](int seed, Seen& seen) {
    Draw draw(seed);
    const Problem problem = blocking_game(draw, seed % 2 == 0);
    const auto game = std::get<interdiction::Game>(interdiction::recognise(problem));
    interdiction::InterdictionSubproblem subproblem(problem, game, {});
    check_contract(subproblem, problem, {problem.first_stage_size, true}, seen);
  });
}

TEST_CASE("the scenarios' LPs are a subproblem with tight cuts") {
  over_seeds([](int seed, Seen& seen) {
    Draw draw(seed);
    Problem problem = blocking_game(draw, true);
    problem.leader.sense = Sense::maximize;
    problem = without_follower(problem);
    RecourseLp subproblem(problem, 2, {}, 1);
    check_contract(subproblem, problem, {problem.first_stage_size, true}, seen);
  });
}

TEST_CASE("a whole two-stage solve is a subproblem") {
  const Seen all = over_seeds([](int seed, Seen& seen) {
    const Problem problem = any_game(seed);
    Run outer({});
    TwoStageSubproblem subproblem(problem, 1, outer);
    check_contract(subproblem, problem, {1}, seen);
  });
  CHECK(all.cuts >= 30);
}

TEST_CASE("a two-stage subproblem answers to the limits of the run above it") {
  Draw draw(1);
  const Problem problem = without_follower(blocking_game(draw, false));
  const std::vector<double> state{0};
  const auto limit_under = [&](Run::Settings settings) -> std::optional<Limit> {
    Run outer(std::move(settings));
    try {
      std::ignore = TwoStageSubproblem(problem, 1, outer).evaluate(state);
    } catch (const Stopped& stopped) {
      return stopped.limit();
    }
    CHECK(outer.nodes() > 0);
    return std::nullopt;
  };
  const std::atomic<bool> interrupt = true;
  CHECK(limit_under({}) == std::nullopt);
  CHECK(limit_under({.stop = {0, nullptr}}) == Limit::time);
  CHECK(limit_under({.stop = {infinity, &interrupt}}) == Limit::interrupt);
  CHECK(limit_under({.node_limit = 0}) == Limit::nodes);
  CHECK(limit_under({.memory_limit = 1}) == Limit::memory);
}

}  // namespace
}  // namespace mlv
