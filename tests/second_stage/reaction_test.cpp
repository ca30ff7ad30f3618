#include <map>

#include <doctest/doctest.h>

#include "compiler/problem/reformulations/variants.hpp"
#include "runtime/second_stage/reaction_subproblem.hpp"
#include "tests/second_stage/listing.hpp"
#include "tests/second_stage/random_stages.hpp"
#include "tests/support/trials.hpp"

namespace mlv::testing {
namespace {

using Outcome = Reaction::Outcome;

struct Request {
  Values first_stage;
  Values lower_bounds;
  double cutoff = infinity;
};

struct Reply {
  Outcome outcome = Outcome::found;
  int scenario = -1;
  std::vector<Values> decisions;
  Values costs;
  double value = infinity;
};

/// The only place that calls the code under test. One subproblem takes all requests, so its state carries over.
std::vector<Reply> replies_to(const std::vector<Request>& requests, const Problem& problem, const Stop& stop = {},
                              int threads = 1) {
  ReactionSubproblem subproblem(problem, stop, threads);
  std::vector<Reply> replies;
  for (const Request& request : requests) {
    const Response found = subproblem.evaluate(request.first_stage, {request.cutoff, request.lower_bounds});
    replies.push_back({found.outcome, found.scenario, found.point.second_stage, found.costs, found.value});
  }
  return replies;
}

/// What must follow a first decision in one scenario.
struct Listed {
  Outcome outcome = Outcome::no_feasible_decision;
  std::vector<Values> reactions;  ///< The optimal ones that meet the coupling rows.
  double cost = infinity;
  bool has_tie_that_matters = false;
  bool is_split_by_coupling = false;
};

Listed listed(const Problem& realised, Values first_stage) {
  first_stage.resize(realised.size());
  Listed found{.reactions = optimal_reactions(realised, first_stage)};
  if (found.reactions.empty()) return found;
  const auto breaking =
      std::erase_if(found.reactions, [&](const Values& one) { return !meets(realised, RowRole::coupling, one); });
  const bool is_pessimistic = realised.deciders == Deciders::pessimistic;
  found.is_split_by_coupling = breaking > 0 && !found.reactions.empty();
  found.outcome = Outcome::breaks_coupling;
  if (found.reactions.empty() || (is_pessimistic && breaking > 0)) return found;
  Values costs;
  for (const Values& reaction : found.reactions) costs.push_back(leader_cost(realised, reaction));
  const auto [least, most] = std::ranges::minmax(costs);
  found.outcome = Outcome::found;
  found.cost = is_pessimistic ? most : least;
  found.has_tie_that_matters = least < most;
  return found;
}

Problem game_with_ties(Draw& draw, Deciders deciders) {
  Problem problem = random_game(draw, {.widest = 3, .spread = draw.one_of({1, 2, 9})});
  if (draw.chance(0.5)) set_coefficient(problem.follower.terms, draw.between(2, 4), 0);
  if (draw.chance(0.3)) problem.rows.push_back({"", RowRole::coupling, random_terms(draw, {.spread = 2}, 0, 5), -1});
  problem = with_random_scenarios(draw, problem, draw.one_of({1, 2, 5}));
  problem.deciders = deciders == Deciders::one ? Deciders::optimistic : deciders;
  return deciders == Deciders::one ? without_follower(problem) : problem;
}

using Seen = std::map<std::string, int>;

void check_reply(const Problem& problem, const Values& place, const Reply& reply, Seen& seen) {
  if (reply.outcome != Outcome::found) {
    const Listed wanted = listed(realise(problem, problem.scenarios.at(reply.scenario)), place);
    CHECK(reply.outcome == wanted.outcome);
    CHECK(reply.value == infinity);
    ++seen[wanted.outcome == Outcome::breaks_coupling ? "broken" : "infeasible"];
    seen["split"] += wanted.is_split_by_coupling;
    return;
  }
  REQUIRE(reply.costs.size() == problem.scenarios.size());
  double mean = 0;
  for (std::size_t index = 0; index < problem.scenarios.size(); ++index) {
    const Problem realised = realise(problem, problem.scenarios[index]);
    const Listed wanted = listed(realised, place);
    REQUIRE(wanted.outcome == Outcome::found);
    const Values point = joined(place, reply.decisions.at(index));
    REQUIRE(std::ranges::count(wanted.reactions, point) == 1);
    CHECK(is_same(leader_cost(realised, point), wanted.cost));
    CHECK(is_same(reply.costs[index], wanted.cost));
    mean += problem.scenarios[index].probability * wanted.cost;
    seen["ties"] += wanted.has_tie_that_matters;
    seen["split"] += wanted.is_split_by_coupling;
  }
  CHECK(is_same(reply.value, mean));
  ++seen["found"];
}

TEST_CASE("reactions agree with brute force, whoever breaks the ties") {
  for (const Deciders deciders : {Deciders::optimistic, Deciders::pessimistic, Deciders::one}) {
    CAPTURE(deciders);
    Seen seen;
    for (const Trial trial : trials(150)) {
      CAPTURE(trial);
      Draw draw(trial.seed);
      const Problem problem = game_with_ties(draw, deciders);
      std::vector<Request> requests;
      for (const Values& place : first_decisions(draw, problem)) requests.push_back({place});
      const std::vector<Reply> replies = replies_to(requests, problem, trial.stop(), draw.between(1, 2));
      for (std::size_t index = 0; index < requests.size(); ++index)
        check_reply(problem, requests[index].first_stage, replies[index], seen);
    }
    CHECK(seen["found"] > 300);
    CHECK(seen["infeasible"] > 100);
    if (deciders == Deciders::one) continue;
    CHECK(seen["ties"] > 200);
    CHECK(seen["broken"] > 50);
    CHECK(seen["split"] > 30);
  }
}

TEST_CASE("an evaluation is cut short only where its value exceeds the cutoff") {
  int cut_short = 0;
  int finished = 0;
  for (const Trial trial : trials(100)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    const Problem problem = game_with_ties(draw, Deciders::optimistic);
    std::vector<Request> requests;
    Values wanted;
    for (const Values& place : first_decisions(draw, problem)) {
      Request request{place};
      double mean = 0;
      for (const Scenario& scenario : problem.scenarios) {
        const double cost = listed(realise(problem, scenario), place).cost;
        request.lower_bounds.push_back(cost - draw.between(0, 5));
        mean += scenario.probability * cost;
      }
      if (mean == infinity) continue;
      request.cutoff = mean + draw.one_of({-2.0, -0.01, 0.01, 2.0});
      requests.push_back(request);
      wanted.push_back(mean);
    }
    const std::vector<Reply> replies = replies_to(requests, problem, trial.stop());
    for (std::size_t index = 0; index < requests.size(); ++index) {
      const bool is_cut_short = replies[index].value == infinity;
      CHECK((is_cut_short ? wanted[index] > requests[index].cutoff : is_same(replies[index].value, wanted[index])));
      ++(is_cut_short ? cut_short : finished);
    }
  }
  CHECK(cut_short > 100);
  CHECK(finished > 100);
}

TEST_CASE("a cost without end is the follower's or the leader's, in the direction that counts") {
  const auto outcome = [](Deciders deciders, double leader, double follower) {
    const Problem problem{.deciders = deciders,
                          .variables = {{"x", 0, 1, true}, {"y", 0, infinity}},
                          .first_stage_size = 1,
                          .rows = {{"", RowRole::second_stage, {{0, -1}, {1, 1}}, 0}},
                          .leader = {.terms = {{1, leader}}},
                          .follower = {.terms = {{1, follower}}}};
    return replies_to({{{1}}}, problem).front().outcome;
  };
  CHECK(outcome(Deciders::optimistic, 1, -1) == Outcome::follower_unbounded);
  CHECK(outcome(Deciders::one, -1, -1) == Outcome::leader_unbounded);
  CHECK(outcome(Deciders::optimistic, -1, 0) == Outcome::leader_unbounded);
  CHECK(outcome(Deciders::optimistic, 1, 0) == Outcome::found);
  CHECK(outcome(Deciders::pessimistic, 1, 0) == Outcome::leader_unbounded);
  CHECK(outcome(Deciders::pessimistic, -1, 0) == Outcome::found);
}

}  // namespace
}  // namespace mlv::testing
