#include "compiler/problem/reformulations/presolve.hpp"

#include <doctest/doctest.h>

#include "runtime/algorithms/registry.hpp"
#include "runtime/analysis/solve.hpp"
#include "runtime/second_stage/reaction_subproblem.hpp"
#include "tests/support/seeds.hpp"
#include "tests/support/sparse_games.hpp"

namespace mlv::testing {
namespace {

using Names = std::vector<std::string>;

/// As one to minimise. A result that `rational` had to rescue does not count.
double optimum_of(const Problem& problem, const SolveOptions& options, std::map<std::string, long>* counts = nullptr) {
  const Result result = solve(problem, options);
  if (options.algorithm != rational_name) CHECK(result.algorithm != rational_name);
  if (counts != nullptr) *counts = result.statistics.counts;
  if (result.status == Status::infeasible) return infinity;
  if (result.status == Status::unbounded) return -infinity;
  REQUIRE(result.status == Status::optimal);
  CHECK(result.verified);
  CHECK(result.gap.value_or(infinity) <= options.gap);
  return sign_of(problem.leader.sense) * *result.objective;
}

/// Adds a column, of the second stage, that has the entries of the last and no upper bound.
void add_twin_column(Draw& draw, Problem& problem) {
  const int last = problem.size() - 1;
  problem.variables.push_back({"twin", 0, infinity, problem.variables[last].integer});
  for (Row& row : problem.rows) set_coefficient(row.terms, last + 1, coefficient_of(row.terms, last));
  const double cost = sign_of(problem.follower.sense) * draw.between(0, 2);
  set_coefficient(problem.follower.terms, last + 1, cost);
  set_coefficient(problem.leader.terms, last + 1, problem.deciders == Deciders::one ? cost : draw.between(-2, 2));
}

/// The two problems side by side. They have the same deciders, senses and number of scenarios.
Problem side_by_side(const Problem& left, const Problem& right) {
  Problem both{.deciders = left.deciders,
               .variables = std::vector<Variable>(left.size() + right.size()),
               .first_stage_size = left.first_stage_size + right.first_stage_size,
               .leader = {.sense = left.leader.sense, .constant = left.leader.constant + right.leader.constant},
               .follower = {.sense = left.follower.sense},
               .scenarios = left.scenarios};
  for (Scenario& scenario : both.scenarios) scenario.changes.clear();
  for (const Problem* one : {&left, &right}) {
    const int first_row = static_cast<int>(both.rows.size());
    const auto place = [&](int column) {
      if (one == &left) return column + (left.is_first_stage(column) ? 0 : right.first_stage_size);
      return column + (right.is_first_stage(column) ? left.first_stage_size : left.size());
    };
    for (int column = 0; column < one->size(); ++column) {
      both.variables[place(column)] = one->variables[column];
      both.variables[place(column)].name = "v" + std::to_string(place(column));
    }
    for (Row row : one->rows) {
      for (Term& term : row.terms) term.column = place(term.column);
      both.rows.push_back(row);
    }
    for (const auto objective : {&Problem::leader, &Problem::follower}) {
      for (const Term& term : (one->*objective).terms)
        set_coefficient((both.*objective).terms, place(term.column), term.coefficient);
    }
    for (std::size_t k = 0; k < both.scenarios.size(); ++k) {
      for (Change change : one->scenarios[k].changes) {
        if (change.row >= 0) change.row += first_row;
        if (change.column >= 0) change.column = place(change.column);
        both.scenarios[k].changes.push_back(change);
      }
    }
  }
  return both;
}

Problem feasible_game(Draw& draw, int seed) {
  while (true) {
    Problem problem = random_game(draw, {.widest = 2, .scenarios = 1 + seed % 2});
    problem.leader.sense = Sense::maximize;
    problem.follower.sense = Sense::minimize;
    if (seed % 3 == 1) problem.deciders = Deciders::pessimistic;
    if (seed % 3 == 2) problem = without_follower(problem);
    if (optimum_by_listing(problem) < infinity) return problem;
  }
}

TEST_CASE("with and without presolve and parts, every algorithm agrees with brute force") {
  for (const int seed : seeds(150)) {
    CAPTURE(seed);
    Draw draw(seed);
    const Problem problem = sparse_game(draw, seed);
    const double wanted = optimum_by_listing(problem);
    for (const std::string& algorithm : algorithms_for(problem)) {
      CAPTURE(algorithm);
      for (const Names& disabled : {Names{}, Names{"presolve"}, Names{"independent-parts"}})
        CHECK(is_same_cost(optimum_of(problem, {.algorithm = algorithm, .threads = 1, .disabled = disabled}), wanted));
    }
  }
}

TEST_CASE("with continuous and unbounded columns, presolve agrees with rational arithmetic") {
  int substitutions = 0;
  int dominated = 0;
  for (const int seed : seeds(600)) {
    CAPTURE(seed);
    Draw draw(seed);
    Problem problem = sparse_game(draw, seed);
    for (int column = 0; column < problem.size(); ++column) {
      Variable& variable = problem.variables[column];
      if (problem.is_first_stage(column) && problem.deciders != Deciders::one) continue;
      variable.integer = false;
      if (draw.chance(0.2)) variable.lower = -infinity;
    }
    if (draw.chance(0.5)) add_twin_column(draw, problem);
    presolve::Reductions made;
    std::ignore = presolved(problem, {.reductions = &made});
    const double wanted = optimum_of(problem, {.algorithm = std::string(rational_name), .threads = 1});
    CHECK(is_same_cost(optimum_of(problem, {.threads = 1}), wanted));
    if (std::isinf(wanted)) continue;
    substitutions += made.substitutions > 0 ? 1 : 0;
    dominated += made.dominated_columns > 0 ? 1 : 0;
  }
  CHECK(substitutions >= 5);
  CHECK(dominated >= 5);
}

TEST_CASE("games side by side are solved one by one, to the sum of their optima") {
  int splits = 0;
  for (const int seed : seeds(30)) {
    CAPTURE(seed);
    Draw draw(seed);
    Problem whole = feasible_game(draw, seed);
    double wanted = optimum_by_listing(whole);
    for (int more = 0; more < 8; ++more) {
      const Problem part = feasible_game(draw, seed);
      wanted += optimum_by_listing(part);
      whole = side_by_side(whole, part);
    }
    std::map<std::string, long> counts;
    CHECK(is_same_cost(optimum_of(whole, {.threads = 1 + seed % 2}, &counts), wanted));
    splits += counts["independent_parts"] > 1 ? 1 : 0;
    // The gap is that of the sum, in which the parts' values may cancel.
    const double rough = optimum_of(whole, {.gap = 0.2, .threads = 1});
    CHECK(rough - wanted <= 0.2 * std::max(1.0, std::abs(rough)) + 1e-9);
    for (const long nodes : {1, 4, 12}) {
      const Result cut_short = solve(whole, {.node_limit = nodes, .threads = 1});
      CHECK(cut_short.statistics.nodes <= nodes);
      CHECK(-cut_short.bound.value_or(infinity) <= wanted + 1e-6);
      CHECK(-cut_short.objective.value_or(-infinity) >= wanted - 1e-6);
    }
  }
  CHECK(splits >= 25);
}

TEST_CASE("a tail measure keeps independent parts together") {
  for (const int seed : {1, 3, 5, 7, 9, 11}) {
    CAPTURE(seed);
    Draw draw(seed);
    const Problem left = feasible_game(draw, seed);
    Problem whole = side_by_side(left, feasible_game(draw, seed));
    whole.risk = {.expectation = 0, .worst_case = 1};
    std::map<std::string, long> counts;
    CHECK(is_same_cost(optimum_of(whole, {.threads = 1}, &counts),
                       optimum_of(whole, {.algorithm = std::string(rational_name), .threads = 1})));
    CHECK(counts["independent_parts"] == 0);
  }
}

TEST_CASE("a follower that one integer holds together is solved case by case") {
  constexpr int parts = 450;
  for (const int seed : seeds(6)) {
    CAPTURE(seed);
    Draw draw(seed);
    Problem whole{.deciders = seed % 2 == 0 ? Deciders::optimistic : Deciders::pessimistic,
                  .variables = {{"x", 0, 2, true}},
                  .first_stage_size = 1,
                  .follower = {.sense = Sense::maximize}};
    std::vector<double> costs(3);
    for (int part = 0; part < parts; ++part) {
      const Problem own{whole.source,
                        whole.deciders,
                        {whole.variables[0], {"a", 0, 3, true}, {"b", 0, 3, true}},
                        1,
                        {{"", RowRole::second_stage, {{0, draw.one_of({-1.0, 1.0})}, {1, 2}, {2, 3}}, -infinity, 6}},
                        {"", Sense::minimize, {{1, draw.one_of({-2.0, 1.0})}, {2, draw.one_of({-1.0, 3.0})}}},
                        {"", Sense::maximize, {{1, 2}, {2, draw.one_of({2.0, 3.0})}}}};
      for (int x = 0; x < 3; ++x) costs[x] += cost_by_listing(own, {1.0 * x, 0, 0});
      whole.rows.push_back(own.rows.front());
      for (int column = 1; column <= 2; ++column) {
        whole.rows.back().terms[column].column = whole.size();
        whole.leader.terms.push_back({whole.size(), own.leader.terms[column - 1].coefficient});
        whole.follower.terms.push_back({whole.size(), own.follower.terms[column - 1].coefficient});
        whole.variables.push_back({"y" + std::to_string(whole.size()), 0, 3, true});
      }
    }
    std::map<std::string, long> counts;
    CHECK(is_same_cost(optimum_of(whole, {.threads = 1}, &counts), std::ranges::min(costs)));
    CHECK(counts["cases"] == 3);
    for (int x = 0; x < 3; ++x)
      CHECK(is_same_cost(ReactionSubproblem(whole, {}, 1).evaluate(std::vector{1.0 * x}).value, costs[x]));
  }
}

}  // namespace
}  // namespace mlv::testing
