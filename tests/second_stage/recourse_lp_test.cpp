#include "runtime/second_stage/recourse_lp.hpp"

#include <doctest/doctest.h>

#include "compiler/problem/reformulations/variants.hpp"
#include "tests/second_stage/listing.hpp"
#include "tests/second_stage/random_stages.hpp"
#include "tests/support/trials.hpp"

namespace mlv::testing {
namespace {

/// Each scenario's whole cost at a first decision.
Values costs_by_listing(const Problem& problem, const Values& place) {
  Values costs;
  for (const Scenario& scenario : problem.scenarios) {
    const Problem realised = realise(problem, scenario);
    costs.push_back(leader_cost(realised, joined(place, Values(2))) + value_by_listing(realised, place));
  }
  return costs;
}

/// The worst case and the CVaRs, weighted. CVaR is min over t of t + E[(cost - t)+] / (1 - level).
double tail_of(const Problem& problem, const Values& costs) {
  double tail = problem.risk.worst_case * std::ranges::max(costs);
  for (const auto& [weight, level] : problem.risk.cvar) {
    double least = infinity;
    for (const double threshold : costs) {
      double excess = 0;
      for (std::size_t index = 0; index < costs.size(); ++index)
        excess += problem.scenarios[index].probability * std::max(0.0, costs[index] - threshold);
      least = std::min(least, threshold + excess / (1 - level));
    }
    tail += weight * least;
  }
  return tail;
}

/// The true values at one first decision. There are no parts where some scenario is infeasible.
struct Truth {
  Values place;
  Values costs;
  Values parts;
};

Truth truth_at(const Values& place, const Problem& problem, const RecourseLp& recourse) {
  Truth truth{place, costs_by_listing(problem, place)};
  if (std::ranges::max(truth.costs) == infinity) return truth;
  Values beyond_core = truth.costs;
  for (double& cost : beyond_core) cost -= leader_cost(problem, joined(place, Values(2)));
  for (int cluster = 0; cluster < recourse.clusters(); ++cluster) {
    double& part = truth.parts.emplace_back();
    for (int index = recourse.cluster(cluster).begin; index < recourse.cluster(cluster).end; ++index)
      part += problem.risk.expectation * problem.scenarios[index].probability * beyond_core[index];
  }
  if (problem.risk.expectation < 1) truth.parts.push_back(tail_of(problem, beyond_core));
  return truth;
}

struct Seen {
  int optimality_cuts = 0;
  int tail_cuts = 0;
  int strictly_below = 0;
  int feasibility_cuts_beside_feasible_points = 0;
};

void check_valid(const Linearisation& cuts, const std::vector<Truth>& everywhere, Seen& seen) {
  CHECK(!cuts.unbounded);
  CHECK(cuts.parts.empty() != cuts.infeasible.empty());
  bool has_feasible_point = false;
  for (const Truth& truth : everywhere) {
    if (truth.parts.empty()) continue;
    has_feasible_point = true;
    for (const Affine& cut : cuts.infeasible) CHECK(cut.at(truth.place) <= rounding);
    for (std::size_t part = 0; part < cuts.parts.size(); ++part) {
      CHECK(cuts.parts[part].at(truth.place) <= truth.parts.at(part) + rounding);
      seen.strictly_below += cuts.parts[part].at(truth.place) < truth.parts[part] - rounding;
    }
  }
  seen.optimality_cuts += has_feasible_point && !cuts.parts.empty();
  seen.feasibility_cuts_beside_feasible_points += has_feasible_point && !cuts.infeasible.empty();
}

void check_tight(const Problem& problem, const Linearisation& cuts, const std::vector<Values>& decisions,
                 const Truth& truth) {
  REQUIRE(cuts.parts.size() == truth.parts.size());
  for (const Affine& cut : cuts.infeasible) CHECK(cut.at(truth.place) > rounding);
  if (truth.parts.empty()) return;
  for (std::size_t part = 0; part < truth.parts.size(); ++part)
    CHECK(is_same(cuts.parts[part].at(truth.place), truth.parts[part]));
  for (std::size_t index = 0; index < truth.costs.size(); ++index) {
    const Problem realised = realise(problem, problem.scenarios[index]);
    const Values point = joined(truth.place, decisions.at(index));
    REQUIRE(is_feasible(realised, point));
    CHECK(is_same(leader_cost(realised, point), truth.costs[index]));
    CHECK(is_same(cuts.costs.at(index), truth.costs[index]));
  }
}

TEST_CASE("optimality and feasibility cuts hold everywhere, and are tight or broken where they were made") {
  Seen at_points;
  Seen along_directions;
  for (const Trial trial : trials(150)) {
    CAPTURE(trial);
    Draw draw(trial.seed);
    const int scenarios = draw.one_of({1, 3, 6});
    Problem problem = with_two_continuous_columns(random_game(draw, {.followers = 2}));
    problem = without_follower(with_random_scenarios(draw, problem, scenarios));
    problem.risk = draw.one_of<Risk>({{}, {}, {0, 1}, {0.5, 0.25, {{0.25, 0.6}}}});
    RecourseLp recourse(problem, draw.between(1, scenarios), trial.stop(), draw.between(1, 2));
    if (draw.chance(0.5)) recourse.expect_small_steps();
    CHECK(recourse.cluster(0).begin == 0);
    CHECK(recourse.cluster(recourse.clusters() - 1).end == scenarios);
    std::vector<Truth> everywhere;
    for (const Values& place : first_decisions(draw, problem, 4))
      everywhere.push_back(truth_at(place, problem, recourse));
    for (const Truth& truth : everywhere) {
      std::vector<Values> decisions;
      const Linearisation cuts = recourse.at(truth.place, &decisions);
      check_tight(problem, cuts, decisions, truth);
      check_valid(cuts, everywhere, at_points);
      at_points.tail_cuts += std::ssize(cuts.parts) > recourse.clusters();
      if (!draw.chance(0.3)) continue;
      const Values direction{1.0 * draw.between(-1, 1), 1.0 * draw.between(-1, 1)};
      check_valid(recourse.along(direction), everywhere, along_directions);
    }
  }
  CHECK(at_points.tail_cuts > 200);
  for (const Seen& seen : {at_points, along_directions}) {
    CHECK(seen.optimality_cuts > 100);
    CHECK(seen.strictly_below > 500);
    CHECK(seen.feasibility_cuts_beside_feasible_points > 100);
  }
}

TEST_CASE("along a direction, a cut has the slope that the recourse has far out") {
  // The recourse costs 3 max(0, 4 - x) + 2 max(0, x - 4).
  Problem problem{.variables = {{"x"}, {"short", 0}, {"over", 0}},
                  .first_stage_size = 1,
                  .rows = {{"", RowRole::second_stage, {{0, 1}, {1, 1}, {2, -1}}, 4, 4}},
                  .leader = {.terms = {{1, 3}, {2, 2}}},
                  .follower = {.terms = {{1, 3}, {2, 2}}}};
  RecourseLp recourse(problem, 1, {}, 1);
  for (const auto& [direction, slope] : {std::pair(1.0, 2.0), std::pair(-1.0, -3.0)}) {
    const Affine cut = recourse.along(Values{direction}).parts.at(0);
    CHECK(is_same(cut.slopes.at(0), slope));
    CHECK(is_same(cut.at(Values{4}), 0));
  }
  // Raising both columns together now gains 4 - 3.
  Problem endless = problem;
  endless.leader.terms[1].coefficient = endless.follower.terms[1].coefficient = -4;
  const Linearisation none = RecourseLp(endless, 1, {}, 1).at(Values{0});
  CHECK(none.unbounded);
  CHECK(none.parts.empty());
}

}  // namespace
}  // namespace mlv::testing
