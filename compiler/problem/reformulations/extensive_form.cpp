#include "compiler/problem/reformulations/extensive_form.hpp"

#include <fmt/core.h>

#include "compiler/problem/realise.hpp"
#include "compiler/problem/risk.hpp"

namespace mlv {
namespace {

/// Appends one scenario's columns and rows, and returns its cost over the columns of the whole.
Objective append_scenario(const Problem& problem, const Scenario& scenario, Problem& flat) {
  Problem realised = realise(problem, scenario);
  const int shift = flat.size() - problem.first_stage_size;
  const std::string suffix = problem.scenarios.size() > 1 ? "@" + scenario.name : "";
  const auto move_columns = [&](std::vector<Term>& terms) {
    for (Term& term : terms) term.column += problem.is_first_stage(term.column) ? 0 : shift;
  };
  for (int column = problem.first_stage_size; column < problem.size(); ++column) {
    flat.variables.push_back(std::move(realised.variables[column]));
    flat.variables.back().name += suffix;
  }
  for (const RowRole role : {RowRole::second_stage, RowRole::coupling}) {
    for (Row& row : realised.rows) {
      if (row.role != role) continue;
      move_columns(row.terms);
      if (row.condition && !problem.is_first_stage(row.condition->column)) row.condition->column += shift;
      flat.rows.push_back({row.name.empty() ? "" : row.name + suffix, RowRole::first_stage, std::move(row.terms),
                           row.lower, row.upper, row.line, false, row.condition});
    }
  }
  move_columns(realised.leader.terms);
  return std::move(realised.leader);
}

/// Adds a helper column that counts in the objective, to be minimised, with this weight.
int add_helper(Problem& flat, std::string name, double lower, double weight) {
  flat.variables.push_back({.name = std::move(name), .lower = lower, .helper = true});
  flat.leader.terms.push_back({flat.size() - 1, sign_of(flat.leader.sense) * weight});
  return flat.size() - 1;
}

/// Adds the row: the sum of some helper columns >= the cost, as one to be minimised.
void add_cover(Problem& flat, const Objective& cost, std::initializer_list<int> helpers) {
  const double sign = sign_of(cost.sense);
  Row row{.terms = cost.terms, .upper = -sign * cost.constant};
  for (Term& term : row.terms) term.coefficient *= sign;
  for (const int helper : helpers) row.terms.push_back({helper, -1});
  flat.rows.push_back(std::move(row));
}

void add_tail_measures(const Problem& problem, const std::vector<Objective>& costs, Problem& flat) {
  if (problem.risk.worst_case > 0) {
    const int worst = add_helper(flat, "risk@worst", -infinity, problem.risk.worst_case);
    for (const Objective& cost : costs) add_cover(flat, cost, {worst});
  }
  int number = 0;
  for (const auto& [weight, level] : problem.risk.cvar) {
    const int threshold = add_helper(flat, fmt::format("risk@threshold{}", ++number), -infinity, weight);
    for (std::size_t k = 0; k < costs.size(); ++k) {
      const Scenario& scenario = problem.scenarios[k];
      const int excess = add_helper(flat, fmt::format("risk@excess{}@{}", number, scenario.name), 0,
                                    weight * scenario.probability / (1 - level));
      add_cover(flat, costs[k], {threshold, excess});
    }
  }
}

}  // namespace

Problem extensive_form(const Problem& problem) {
  Problem flat{.source = problem.source,
               .variables = {problem.variables.begin(), problem.variables.begin() + problem.first_stage_size},
               .leader = {.name = problem.leader.name, .sense = problem.leader.sense},
               .follower = {.sense = problem.leader.sense}};
  for (const Row& row : problem.rows) {
    if (row.role == RowRole::first_stage) flat.rows.push_back(row);
  }
  // Every measure makes the same of a single outcome.
  const bool has_tail = !is_expectation(problem.risk) && problem.scenarios.size() > 1;
  const double share = has_tail ? problem.risk.expectation : 1;
  // What all scenarios have in common goes in once, and so keeps its digits.
  flat.leader.constant = share * problem.leader.constant;
  for (const Term& term : problem.leader.terms) {
    if (problem.is_first_stage(term.column)) flat.leader.terms.push_back({term.column, share * term.coefficient});
  }
  std::vector<Objective> costs;
  for (const Scenario& scenario : problem.scenarios) {
    Objective cost = append_scenario(problem, scenario, flat);
    const double weight = scenario.probability * share;
    for (const Term& term : cost.terms) {
      if (!problem.is_first_stage(term.column)) flat.leader.terms.push_back({term.column, weight * term.coefficient});
    }
    for (const Change& change : scenario.changes) {
      const double more = weight * (change.value - core_value(problem, change));
      if (change.target == Change::Target::leader_constant) flat.leader.constant += more;
      if (change.target == Change::Target::leader_cost && problem.is_first_stage(change.column))
        flat.leader.terms.push_back({change.column, more});
    }
    if (has_tail) costs.push_back(std::move(cost));
  }
  if (has_tail) add_tail_measures(problem, costs, flat);
  normalise(flat.leader.terms);
  flat.first_stage_size = flat.size();
  return flat;
}

Point point_within(const Problem& problem, std::span<const double> values) {
  auto next = values.begin() + problem.first_stage_size;
  Point point{{values.begin(), next}, {}};
  for (std::size_t scenario = 0; scenario < problem.scenarios.size(); ++scenario) {
    point.second_stage.emplace_back(next, next + problem.second_stage_size());
    next += problem.second_stage_size();
  }
  return point;
}

}  // namespace mlv
