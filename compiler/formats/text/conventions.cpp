#include "compiler/formats/text/conventions.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/formats/text/words.hpp"
#include "compiler/problem/realise.hpp"

namespace mlv {

std::optional<Sense> parse_sense(std::string_view word) {
  if (is_one_of(word, {"min", "minimize", "minimise", "minimum"})) return Sense::minimize;
  if (is_one_of(word, {"max", "maximize", "maximise", "maximum"})) return Sense::maximize;
  return std::nullopt;
}

void negate_leader(Problem& problem) {
  Objective& leader = problem.leader;
  leader.sense = leader.sense == Sense::minimize ? Sense::maximize : Sense::minimize;
  if (problem.deciders == Deciders::one) problem.follower.sense = leader.sense;
  leader.constant = 0 - leader.constant;
  for (Term& term : leader.terms) term.coefficient = 0 - term.coefficient;
  for (Scenario& scenario : problem.scenarios) {
    for (Change& change : scenario.changes) {
      if (change.target == Change::Target::leader_cost || change.target == Change::Target::leader_constant) {
        change.value = 0 - change.value;
      }
    }
  }
}

void check_attainable(double lower, double upper, std::string_view place, const Reporter& reporter) {
  if (lower < infinity && upper > -infinity) return;
  reporter.fail(place, "infinite-bound", "this asks for an infinite value, which nothing attains",
                "check the sign and the direction; a size of 1e30 or more counts as infinite");
}

void finish_single_level(Problem& problem, const NameIndex& columns, Reporter& reporter) {
  if (problem.variables.empty()) reporter.fail_at_end("no-variables", "the model has no variables", "add at least one");
  problem.first_stage_size = problem.size();
  problem.follower.sense = problem.leader.sense;
  normalise(problem.leader.terms);
  for (Row& row : problem.rows) normalise(row.terms);
  for (int column = 0; column < problem.size(); ++column) {
    const Variable& variable = problem.variables[column];
    if (variable.lower <= variable.upper) continue;
    reporter.warn(columns.name(column), "crossed-bounds",
                  fmt::format("{} has the lower bound {} and the upper bound {}, so the model is infeasible",
                              in_quotes(variable.name), variable.lower, variable.upper),
                  "check both bounds; the lower one is 0 unless the file gives another");
  }
}

void move_to_second_stage(Problem& problem, const std::vector<bool>& is_second) {
  problem.first_stage_size = static_cast<int>(std::count(is_second.begin(), is_second.end(), false));
  std::vector<int> moved_to(problem.size());
  std::vector<Variable> variables(problem.size());
  int next_first = 0;
  int next_second = problem.first_stage_size;
  for (int column = 0; column < problem.size(); ++column) {
    moved_to[column] = is_second[column] ? next_second++ : next_first++;
    variables[moved_to[column]] = std::move(problem.variables[column]);
  }
  problem.variables = std::move(variables);
  const auto renumber = [&moved_to](std::vector<Term>& terms) {
    for (Term& term : terms) term.column = moved_to[term.column];
    normalise(terms);
  };
  renumber(problem.leader.terms);
  renumber(problem.follower.terms);
  for (Row& row : problem.rows) renumber(row.terms);
  for (Scenario& scenario : problem.scenarios) {
    for (Change& change : scenario.changes) {
      if (change.column >= 0) change.column = moved_to[change.column];
    }
  }
}

}  // namespace mlv
