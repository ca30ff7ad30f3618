#include "compiler/problem/reformulations/presolve.hpp"

#include <map>

#include <doctest/doctest.h>

#include "compiler/problem/parts.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/sparse_games.hpp"

namespace mlv::testing {
namespace {

using presolve::Keeping;

std::vector<double> joined(const Point& point, std::size_t scenario) {
  std::vector<double> values = point.first_stage;
  values.insert(values.end(), point.second_stage[scenario].begin(), point.second_stage[scenario].end());
  return values;
}

/// The expected cost of a point, as one to minimise.
double cost_at(const Problem& problem, const Point& point) {
  double total = 0;
  for (std::size_t k = 0; k < problem.scenarios.size(); ++k) {
    const Objective cost = realise(problem, problem.scenarios[k]).leader;
    total +=
        problem.scenarios[k].probability * sign_of(cost.sense) * (dot(cost.terms, joined(point, k)) + cost.constant);
  }
  return total;
}

bool has_optimal_reactions(const Problem& problem, const Point& point) {
  for (std::size_t k = 0; k < problem.scenarios.size(); ++k) {
    const std::vector<double> values = joined(point, k);
    if (std::ranges::count(optimal_reactions(realise(problem, problem.scenarios[k]), values), values) == 0)
      return false;
  }
  return true;
}

/// Visits each feasible first decision with its cost, and with an optimal reaction in each scenario.
void for_each_decision(const Problem& problem, const std::function<void(const Point&, double)>& visit) {
  std::vector<double> values(problem.size());
  for_each_point(problem, 0, problem.first_stage_size, values, [&] {
    const double cost = cost_by_listing(problem, values);
    if (cost == infinity) return;
    Point point{{values.begin(), values.begin() + problem.first_stage_size}, {}};
    for (const Scenario& scenario : problem.scenarios) {
      const std::vector<double> reaction = optimal_reactions(realise(problem, scenario), values).back();
      point.second_stage.emplace_back(reaction.begin() + problem.first_stage_size, reaction.end());
    }
    visit(point, cost);
  });
}

TEST_CASE("presolve keeps the optimum, and its points go back at the same cost") {
  std::map<std::string, int> seen;
  for (const int seed : seeds(1500)) {
    CAPTURE(seed);
    Draw draw(seed);
    const Problem problem = sparse_game(draw, seed);
    presolve::Reductions made;
    const std::optional<Reformulation> reduced = presolved(problem, {.reductions = &made});
    if (!reduced) continue;
    const double wanted = optimum_by_listing(problem);
    CHECK(is_same_cost(optimum_by_listing(*reduced->problem), wanted));
    for_each_decision(*reduced->problem, [&](const Point& point, double cost) {
      const Point original = reduced->back(point);
      CHECK(is_same_cost(cost_by_listing(problem, joined(original, 0)), cost));
      CHECK(is_same_cost(cost_at(problem, original), cost_at(*reduced->problem, point)));
      CHECK(has_optimal_reactions(problem, original));
    });
    if (wanted == infinity) continue;
    for (const auto& [name, count] : std::map<std::string, long>{{"redundant", made.redundant_sides},
                                                                 {"singleton", made.singleton_sides},
                                                                 {"duplicate", made.duplicate_rows},
                                                                 {"bound", made.bounds},
                                                                 {"coefficient", made.coefficients},
                                                                 {"dual", made.dual_fixings},
                                                                 {"substitution", made.substitutions}})
      seen[name] += count > 0 ? 1 : 0;
  }
  for (const auto& entry : seen) {
    CAPTURE(entry.first);
    CHECK(entry.second >= 5);
  }
}

TEST_CASE("where presolve keeps every point, each goes forth and comes back as it was") {
  int points = 0;
  for (const int seed : seeds(900)) {
    CAPTURE(seed);
    Draw draw(seed);
    const Problem problem = sparse_game(draw, seed);
    const std::optional<Reformulation> reduced = presolved(problem, {Keeping::every_point});
    if (!reduced) continue;
    for_each_decision(problem, [&](const Point& point, double cost) {
      const Point image = reduced->forth(point);
      CHECK(is_same_cost(cost_by_listing(*reduced->problem, joined(image, 0)), cost));
      CHECK(has_optimal_reactions(*reduced->problem, image));
      CHECK(reduced->back(image).first_stage == point.first_stage);
      CHECK(reduced->back(image).second_stage == point.second_stage);
      ++points;
    });
  }
  CHECK(points > 1000);
}

TEST_CASE("a start goes forth with its gaps") {
  const Problem problem{.variables = {{"fixed", 2, 2}, {"a", 0, 9}, {"b", 0, 9}},
                        .first_stage_size = 3,
                        .rows = {{.terms = {{0, 1}, {1, 2}, {2, 3}}, .upper = 12}}};
  const Point start = presolved(problem, {Keeping::every_point})->forth({{2, std::nan(""), 1}, {}});
  REQUIRE(start.first_stage.size() == 2);
  CHECK(std::isnan(start.first_stage[0]));
  CHECK(start.first_stage[1] == 1);
  CHECK(start.second_stage.empty());
}

TEST_CASE("a coupling row bounds no column of the follower") {
  // The follower takes y = z = 3, which the leader cannot allow.
  const Problem problem{.deciders = Deciders::optimistic,
                        .variables = {{"y", 0, 3, true}, {"z", 0, 3, true}},
                        .rows = {{.role = RowRole::second_stage, .terms = {{0, 1}, {1, -1}}, .upper = 0},
                                 {.role = RowRole::coupling, .terms = {{0, 1}}, .upper = 1}},
                        .follower = {.sense = Sense::maximize, .terms = {{0, 2}, {1, -1}}}};
  const std::optional<Reformulation> reduced = presolved(problem);
  CHECK(optimum_by_listing(reduced ? *reduced->problem : problem) == infinity);
}

TEST_CASE("the optima of independent parts add up") {
  int splits = 0;
  for (const int seed : seeds(600)) {
    CAPTURE(seed);
    Draw draw(seed);
    const Problem problem = sparse_game(draw, seed);
    const Partition partition = independent_parts(problem);
    if (partition.parts < 2) continue;
    double sum = 0;
    for (const Part& part : split(problem, partition)) sum += optimum_by_listing(part.problem);
    CHECK(is_same_cost(sum, optimum_by_listing(problem)));
    splits += sum < infinity ? 1 : 0;
  }
  CHECK(splits > 100);
}

TEST_CASE("a checkpoint ends the presolve of a large problem") {
  const Problem problem{.variables = {{"x", 0, 1}},
                        .first_stage_size = 1,
                        .rows = std::vector<Row>(5000, {.terms = {{0, 1}}, .upper = 1})};
  const Checkpoint at_once([] { throw std::runtime_error("stop"); });
  CHECK_THROWS_AS(std::ignore = presolved(problem, {.checkpoint = at_once}), std::runtime_error);
}

}  // namespace
}  // namespace mlv::testing
