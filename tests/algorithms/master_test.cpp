// What a long L-shaped search adds: implied bounds, heuristics, and cuts at fractional points.

#include <doctest/doctest.h>

#include "compiler/problem/risk.hpp"
#include "runtime/algorithms/common/recourse_cuts/recourse_cuts.hpp"
#include "runtime/second_stage/recourse_lp.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/tiny_games.hpp"

namespace mlv {
namespace {

using testing::Draw;

/// Sites with capacities serve two customers, whose unmet demand is lost. The data are whole and the second stage is a
/// flow, so it has a whole optimum. A site opens at 1, or at 0, or has several units.
Problem location(Draw& draw, int sites) {
  constexpr int customers = 2;
  Problem problem{.first_stage_size = sites, .scenarios = {}};
  const auto add = [&](double upper, double cost) {
    problem.variables.push_back({"v" + std::to_string(problem.size()), 0, upper, problem.size() < sites});
    problem.leader.terms.push_back({problem.size() - 1, cost});
    if (problem.size() > sites) problem.follower.terms.push_back({problem.size() - 1, cost});
    return problem.size() - 1;
  };
  std::vector<Row> rooms;
  for (int site = 0; site < sites; ++site) {
    const int kind = draw.between(0, 3);
    const double capacity = draw.between(2, 5);
    add(kind == 1 ? 2 : 1, (kind == 0 ? -1 : 1) * draw.between(3, 12));
    rooms.push_back({.role = RowRole::second_stage,
                     .terms = {{site, kind == 0 ? capacity : -capacity}},
                     .upper = kind == 0 ? capacity : 0});
  }
  for (int customer = 0; customer < customers; ++customer) {
    Row serve{.role = RowRole::second_stage, .lower = 1};
    for (Row& room : rooms) {
      const int ship = add(infinity, draw.between(1, 9));
      room.terms.push_back({ship, 1});
      serve.terms.push_back({ship, 1});
    }
    serve.terms.push_back({add(infinity, 12), 1});
    problem.rows.push_back(serve);
  }
  problem.rows.insert(problem.rows.end(), rooms.begin(), rooms.end());
  for (const char* name : {"a", "b", "c", "d"}) {
    Scenario& scenario = problem.scenarios.emplace_back(Scenario{name, 0.25});
    for (int row = 0; row < customers; ++row)
      scenario.changes.push_back({Change::Target::row_lower, row, -1, 1.0 * draw.between(0, 3)});
  }
  if (draw.chance(0.5)) problem.risk = {0.5, 0, {{0.5, 0.5}}};
  return problem;
}

/// By listing how the first customer's demand is split; the second then takes the cheapest room that is left.
double flow_cost(const Problem& realised, std::vector<double> room, int site, double first_left) {
  const int sites = realised.first_stage_size;
  const auto cost = [&](int customer, int from) {
    return coefficient_of(realised.leader.terms, sites + customer * (sites + 1) + from);
  };
  if (site < sites) {
    double best = infinity;
    for (int amount = 0; amount <= first_left && room[site] >= 0; ++amount, --room[site])
      best = std::min(best, amount * cost(0, site) + flow_cost(realised, room, site + 1, first_left - amount));
    return best;
  }
  double total = first_left * cost(0, sites);
  room.push_back(infinity);
  for (int unit = 0; unit < realised.rows[1].lower; ++unit) {
    int cheapest = sites;
    for (int from = 0; from < sites; ++from)
      cheapest = room[from] >= 1 && cost(1, from) < cost(1, cheapest) ? from : cheapest;
    total += cost(1, cheapest);
    --room[cheapest];
  }
  return total;
}

std::vector<std::pair<std::vector<double>, double>> all_decisions(const Problem& problem) {
  std::vector<std::pair<std::vector<double>, double>> all;
  std::vector<double> values(problem.size());
  testing::for_each_point(problem, 0, problem.first_stage_size, values, [&] {
    std::vector<double> room;
    for (const Row& row : std::span(problem.rows).subspan(2)) room.push_back(row.upper - dot(row.terms, values));
    std::vector<double> costs;
    for (const Scenario& scenario : problem.scenarios) {
      const Problem realised = realise(problem, scenario);
      costs.push_back(dot(problem.leader.terms, values) + flow_cost(realised, room, 0, realised.rows[0].lower));
    }
    all.emplace_back(std::vector(values.begin(), values.begin() + problem.first_stage_size),
                     risk_value(problem, costs));
  });
  return all;
}

TEST_CASE("implied bounds strengthen the cuts, which stay valid and are tight at integer decisions") {
  const std::vector<std::string> off{"implied-bounds"};
  int stronger = 0;
  for (const int seed : testing::seeds(25)) {
    INFO("seed ", seed);
    Draw draw(seed);
    const Problem problem = location(draw, 3);
    const auto all = all_decisions(problem);
    RecourseLp recourse(problem, 2, {}, 1);
    const auto checked_cut = [&](const std::vector<double>& at) {
      const Affine cut = recourse.cut(at).value().function;
      for (const auto& [decision, value] : all) CHECK(cut.at(decision) <= value + 1e-7);
      return cut.at(at);
    };
    for (const auto& [decision, value] : all) CHECK(checked_cut(decision) == doctest::Approx(value));
    const std::vector<double> inside{0.3, 0.5, 0.7};
    const double weak = RecourseLp(problem, 2, {infinity, nullptr, Engine::automatic, Switches::without(off)}, 1)
                            .evaluate(inside)
                            .value;
    CHECK(checked_cut(inside) >= weak - 1e-7);
    stronger += checked_cut(inside) > weak + 1e-3 ? 1 : 0;
  }
  CHECK(stronger >= 10);
}

TEST_CASE("a search that counts as long finds the optimum, and uses each of its heuristics") {
  std::map<std::string, long> counts;
  for (const int seed : testing::seeds(60)) {
    INFO("seed ", seed);
    Draw draw(seed);
    const bool is_location = seed % 2 == 0;
    Problem problem =
        is_location ? location(draw, 4) : testing::random_game(draw, {.leaders = 3, .followers = 2, .scenarios = 3});
    double optimum = infinity;
    if (is_location) {
      for (const auto& [decision, value] : all_decisions(problem)) optimum = std::min(optimum, value);
    } else {
      optimum = testing::optimum_by_listing(problem);
    }
    Run run({});
    run.stop().charge(2e9);
    CHECK(solve_by_recourse_cuts(problem, run) == Conclusion::searched);
    CHECK((run.incumbent() == optimum || run.incumbent() == doctest::Approx(optimum)));
    for (const auto& [name, count] : run.counts()) counts[name] += count;
  }
  CHECK(counts["master_dives"] >= 10);
  CHECK(counts["master_neighbourhoods"] >= 3);
}

TEST_CASE("one pass gives the deepest feasibility cut of each independent part") {
  // Two capacities, each for its own pair of flows. The last scenario, which no LP reaches, asks the most.
  Problem problem{.variables = {{"a", 0}, {"b", 0}, {"p", 0}, {"q", 0}, {"r", 0}, {"s", 0}},
                  .first_stage_size = 2,
                  .scenarios = {}};
  problem.rows = {{"", RowRole::second_stage, {{2, 1}, {3, 1}}, 0},
                  {"", RowRole::second_stage, {{4, 1}, {5, 1}}, 0},
                  {"", RowRole::second_stage, {{0, -1}, {2, 1}, {3, 2}}, -infinity, 0},
                  {"", RowRole::second_stage, {{1, -1}, {4, 1}, {5, 2}}, -infinity, 0}};
  for (const double demand : {1, 2, 3, 8}) {
    problem.scenarios.push_back(
        {std::to_string(demand),
         0.25,
         {{Change::Target::row_lower, 0, -1, demand}, {Change::Target::row_lower, 1, -1, 2 * demand}}});
  }
  RecourseLp recourse(problem, 2, {}, 1);
  std::vector<double> decision{0, 0};
  for (int pass = 0; pass < 2; ++pass) {
    for (const Affine& cut : recourse.at(decision).infeasible) {
      REQUIRE(std::ranges::count(cut.slopes, 0.0) == 1);
      const int column = cut.slopes[0] != 0 ? 0 : 1;
      decision[column] = std::max(decision[column], -cut.constant / cut.slopes[column]);
    }
  }
  CHECK(decision[0] == doctest::Approx(8));
  CHECK(decision[1] == doctest::Approx(16));
}

}  // namespace
}  // namespace mlv
