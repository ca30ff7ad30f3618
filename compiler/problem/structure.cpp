#include "compiler/problem/structure.hpp"

#include <algorithm>

namespace mlv {

Structure structure_of(const Problem& problem) {
  Structure structure;
  std::vector<bool> linking(problem.size());
  for (const Row& row : problem.rows) {
    structure.nonzeros += std::ssize(row.terms);
    structure.first_stage_rows += row.role == RowRole::first_stage;
    structure.coupling_rows += row.role == RowRole::coupling;
    if (row.role != RowRole::second_stage) continue;
    ++structure.second_stage_rows;
    for (const Term& term : row.terms) {
      if (term.coefficient != 0) linking[term.column] = true;
    }
  }
  for (const Scenario& scenario : problem.scenarios) {
    for (const Change& change : scenario.changes) {
      if (change.target == Change::Target::coefficient && change.value != 0 &&
          problem.rows[change.row].role == RowRole::second_stage) {
        linking[change.column] = true;
      }
    }
  }
  for (int column = 0; column < problem.size(); ++column) {
    const Variable& variable = problem.variables[column];
    if (!problem.is_first_stage(column)) {
      structure.second_stage_integers += variable.integer;
      continue;
    }
    structure.first_stage_integers += variable.integer;
    structure.first_stage_binaries += is_binary(variable);
    if (linking[column]) structure.linking_variables.push_back(column);
  }
  structure.has_second_stage =
      problem.second_stage_size() + structure.second_stage_rows + structure.coupling_rows > 0 ||
      problem.scenarios.size() > 1;
  return structure;
}

std::vector<int> priced_rows(const Problem& problem) {
  const auto own = std::span(problem.variables).subspan(problem.first_stage_size);
  if (own.empty() || std::ranges::any_of(own, &Variable::integer)) return {};
  std::vector<int> rows;
  for (int row = 0; row < std::ssize(problem.rows); ++row) {
    if (problem.rows[row].role == RowRole::second_stage && !problem.rows[row].name.empty()) rows.push_back(row);
  }
  return rows;
}

std::string class_of(const Problem& problem) {
  const Structure structure = structure_of(problem);
  if (!structure.has_second_stage) return structure.first_stage_integers > 0 ? "milp" : "lp";
  if (problem.deciders == Deciders::one) return "stochastic";
  return problem.scenarios.size() > 1 ? "stochastic-bilevel" : "bilevel";
}

}  // namespace mlv
