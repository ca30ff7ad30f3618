#include "compiler/problem/realise.hpp"

#include <algorithm>

#include "compiler/problem/change.hpp"

namespace mlv {

double coefficient_of(const std::vector<Term>& terms, int column) {
  const auto at = std::ranges::lower_bound(terms, column, {}, &Term::column);
  return at != terms.end() && at->column == column ? at->coefficient : 0;
}

void set_coefficient(std::vector<Term>& terms, int column, double value) {
  const auto at = std::ranges::lower_bound(terms, column, {}, &Term::column);
  if (at == terms.end() || at->column != column) {
    if (value != 0) terms.insert(at, {column, value});
  } else if (value != 0) {
    at->coefficient = value;
  } else {
    terms.erase(at);
  }
}

void normalise(std::vector<Term>& terms) {
  if (!std::ranges::is_sorted(terms, {}, &Term::column)) std::ranges::stable_sort(terms, {}, &Term::column);
  std::size_t kept = 0;
  for (const Term term : terms) {
    if (kept > 0 && terms[kept - 1].column == term.column) {
      terms[kept - 1].coefficient += term.coefficient;
    } else {
      terms[kept++] = term;
    }
  }
  terms.resize(kept);
  std::erase_if(terms, [](const Term& term) { return term.coefficient == 0; });
}

void apply(const Change& change, Problem& problem) {
  using Target = Change::Target;
  switch (change.target) {
    case Target::coefficient:
    case Target::row_lower:
    case Target::row_upper: apply(change, problem.rows[change.row]); break;
    case Target::variable_lower: problem.variables[change.column].lower = change.value; break;
    case Target::variable_upper: problem.variables[change.column].upper = change.value; break;
    case Target::leader_cost: set_coefficient(problem.leader.terms, change.column, change.value); break;
    case Target::follower_cost: set_coefficient(problem.follower.terms, change.column, change.value); break;
    case Target::leader_constant: problem.leader.constant = change.value; break;
    case Target::follower_constant: problem.follower.constant = change.value; break;
  }
}

double core_value(const Problem& problem, const Change& change) {
  using Target = Change::Target;
  switch (change.target) {
    case Target::coefficient: return coefficient_of(problem.rows[change.row].terms, change.column);
    case Target::row_lower: return problem.rows[change.row].lower;
    case Target::row_upper: return problem.rows[change.row].upper;
    case Target::variable_lower: return problem.variables[change.column].lower;
    case Target::variable_upper: return problem.variables[change.column].upper;
    case Target::leader_cost: return coefficient_of(problem.leader.terms, change.column);
    case Target::follower_cost: return coefficient_of(problem.follower.terms, change.column);
    case Target::leader_constant: return problem.leader.constant;
    case Target::follower_constant: return problem.follower.constant;
  }
  return 0;
}

bool is_random(const Problem& problem) {
  return std::ranges::any_of(problem.scenarios, [](const Scenario& one) { return !one.changes.empty(); });
}

Problem realise(const Problem& problem, const Scenario& scenario) {
  Problem realised{.source = problem.source,
                   .deciders = problem.deciders,
                   .variables = problem.variables,
                   .first_stage_size = problem.first_stage_size,
                   .rows = problem.rows,
                   .leader = problem.leader,
                   .follower = problem.follower,
                   .scenarios = {{scenario.name, 1, {}}},
                   .definitions = problem.definitions};
  for (const Change& change : scenario.changes) apply(change, realised);
  return realised;
}

}  // namespace mlv
