#include "runtime/second_stage/second_stage.hpp"

#include "compiler/problem/realise.hpp"
#include "compiler/problem/structure.hpp"

namespace mlv {
namespace {

SecondStage core_second_stage(const Problem& problem) {
  const int first = problem.first_stage_size;
  SecondStage stage;
  for (int column = first; column < problem.size(); ++column) {
    const Variable& variable = problem.variables[column];
    stage.program.add_column({variable.lower, variable.upper}, 0, variable.integer);
  }
  for (const auto& [column, coefficient] : problem.follower.terms) {
    if (column >= first) stage.program.cost[column - first] = sign_of(problem.follower.sense) * coefficient;
  }
  stage.leader_cost.resize(problem.size());
  for (const auto& [column, coefficient] : problem.leader.terms) {
    stage.leader_cost[column] = sign_of(problem.leader.sense) * coefficient;
  }
  stage.leader_constant = sign_of(problem.leader.sense) * problem.leader.constant;
  for (const Row& row : problem.rows) {
    if (row.role == RowRole::coupling) stage.coupling.push_back({row.terms, row.lower, row.upper});
    if (row.role != RowRole::second_stage) continue;
    Constraint own{{}, row.lower, row.upper};
    stage.linking.emplace_back();
    for (const auto& [column, coefficient] : row.terms) {
      if (coefficient == 0) continue;
      if (column < first) {
        stage.linking.back().push_back({column, coefficient});
      } else {
        own.terms.push_back({column - first, coefficient});
      }
    }
    stage.program.add_row(std::move(own));
  }
  return stage;
}

}  // namespace

Interval SecondStage::row_bounds(int row, std::span<const double> first_stage) const {
  const double taken = dot(linking[row], first_stage);
  return {program.rows[row].lower - taken, program.rows[row].upper - taken};
}

SecondStage second_stage_of(const Problem& problem, const Scenario& scenario) {
  return scenario.changes.empty() ? core_second_stage(problem) : core_second_stage(realise(problem, scenario));
}

LinearProgram first_stage_of(const Problem& problem) {
  LinearProgram program;
  for (int column = 0; column < problem.first_stage_size; ++column) {
    const Variable& variable = problem.variables[column];
    program.add_column({variable.lower, variable.upper}, 0, variable.integer);
  }
  for (const Row& row : problem.rows) {
    if (row.role == RowRole::first_stage) program.add_row({row.terms, row.lower, row.upper});
  }
  return program;
}

}  // namespace mlv
