#include "runtime/second_stage/scenario_view.hpp"

#include <map>

#include <doctest/doctest.h>

#include "tests/second_stage/listing.hpp"
#include "tests/second_stage/random_stages.hpp"
#include "tests/support/seeds.hpp"

namespace mlv::testing {
namespace {

/// The second stage's rows, then the coupling rows.
std::vector<Row> viewed_rows(const Problem& problem) {
  std::vector<Row> rows;
  for (const RowRole role : {RowRole::second_stage, RowRole::coupling})
    std::ranges::copy_if(problem.rows, std::back_inserter(rows), [&](const Row& row) { return row.role == role; });
  return rows;
}

/// The coefficients of the second stage's columns in those rows.
std::vector<Values> matrix_of(const Problem& problem) {
  std::vector<Values> matrix;
  for (const Row& row : viewed_rows(problem)) {
    Values& line = matrix.emplace_back();
    for (int column = problem.first_stage_size; column < problem.size(); ++column)
      line.push_back(coefficient_of(row.terms, column));
  }
  return matrix;
}

std::vector<Interval> bounds_of(const Problem& realised, const Values& place) {
  std::vector<Interval> bounds;
  for (const Variable& variable : std::span(realised.variables).subspan(realised.first_stage_size))
    bounds.push_back({variable.lower, variable.upper});
  for (const Row& row : viewed_rows(realised)) {
    const double taken = dot(row.terms, joined(place, Values(realised.second_stage_size())));
    bounds.push_back({row.lower - taken, row.upper - taken});
  }
  return bounds;
}

void check_costs(const ScenarioView& view, const Problem& realised, const Values& place) {
  const int columns = realised.second_stage_size();
  const double settled = leader_cost(realised, joined(place, Values(columns)));
  CHECK(view.settled_cost() == settled);
  for (int column = 0; column < columns; ++column) {
    Values unit(columns);
    unit[column] = 1;
    CHECK(view.follower_cost()[column] == follower_cost(realised, joined(place, unit)));
    CHECK(view.leader_cost()[column] == leader_cost(realised, joined(place, unit)) - settled);
  }
}

/// The slopes along the first stage of: 2 * (3 * the leader's cost - the weighted rows).
Values weighted_slopes(const Problem& problem, const Values& weights) {
  Values slopes(problem.first_stage_size);
  for (int column = 0; column < problem.first_stage_size; ++column) {
    slopes[column] = 2 * 3 * sign_of(problem.leader.sense) * coefficient_of(problem.leader.terms, column);
    for (int variable = problem.second_stage_size(); const Row& row : viewed_rows(problem))
      slopes[column] -= 2 * weights[variable++] * coefficient_of(row.terms, column);
  }
  return slopes;
}

// All numbers here are multiples of 1/8, so the arithmetic is exact.
TEST_CASE("a view shows each scenario as realised, in whatever order scenarios and first decisions come") {
  std::map<Change::Target, int> changes;
  int unmoved = 0;
  int own_slopes = 0;
  for (const int seed : seeds(100)) {
    CAPTURE(seed);
    Draw draw(seed);
    const Problem problem = with_random_scenarios(draw, random_game(draw, {}), 4);
    const SecondStage core = second_stage_of(problem, {});
    ScenarioView view(problem, core);
    std::vector<Values> matrix = matrix_of(problem);
    std::vector<Interval> tracked(problem.second_stage_size() + matrix.size());
    const std::vector<Values> places = first_decisions(draw, problem, 4);
    for (const Values& place : std::span(places).first(3)) {
      view.set_first_stage(place);
      for (int visit = 0; visit < 5; ++visit) {
        const int scenario = draw.between(0, 3);
        view.set_scenario(scenario);
        const Problem realised = realise(problem, problem.scenarios[scenario]);
        for (const Change& change : problem.scenarios[scenario].changes) ++changes[change.target];
        CHECK(std::ranges::equal(view.bounds(), bounds_of(realised, place)));
        for (const int variable : view.moved()) tracked.at(variable) = view.bounds()[variable];
        CHECK(tracked == bounds_of(realised, place));
        unmoved += view.moved().size() < tracked.size();
        for (const auto& [row, term] : view.edits()) matrix.at(row).at(term.column) = term.coefficient;
        CHECK(matrix == matrix_of(realised));
        check_costs(view, realised, place);
        CHECK(view.has_own_follower_cost() != std::ranges::equal(view.follower_cost(), core.program.cost));
        Values weights(tracked.size());
        for (double& weight : weights) weight = draw.between(-4, 4);
        Values slopes = weighted_slopes(problem, weights);
        view.add_own_slopes(weights, 2, 3, slopes);
        CHECK(slopes == weighted_slopes(realised, weights));
        own_slopes += slopes != weighted_slopes(problem, weights);
      }
    }
  }
  CHECK(changes.size() == 9);
  for (const auto& kind : changes) CHECK(kind.second > 100);
  CHECK(unmoved > 300);
  CHECK(own_slopes > 200);
}

TEST_CASE("a scenario's bounds on an integer column are rounded inwards") {
  const Problem problem{.variables = {{"whole", 0, 9, true}, {"real", 0, 9}},
                        .scenarios = {{"",
                                       1,
                                       {{Change::Target::variable_lower, -1, 0, 0.5},
                                        {Change::Target::variable_upper, -1, 0, 3.5},
                                        {Change::Target::variable_upper, -1, 1, 3.5}}}}};
  const SecondStage core = second_stage_of(problem, {});
  ScenarioView view(problem, core);
  view.set_first_stage({});
  view.set_scenario(0);
  CHECK(std::ranges::equal(view.bounds(), std::vector<Interval>{{1, 3}, {0, 3.5}}));
}

}  // namespace
}  // namespace mlv::testing
