#include "runtime/second_stage/second_stage.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "compiler/problem/realise.hpp"
#include "compiler/problem/structure.hpp"
#include "runtime/engine/lp_solver.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

/// The terms are over the columns of both stages.
void add_row(SecondStage& stage, std::span<const Term> terms, Interval bounds) {
  const int first = stage.first_stage_size();
  Constraint own{{}, bounds.lower, bounds.upper};
  stage.linking.emplace_back();
  for (const auto& [column, coefficient] : terms) {
    if (coefficient == 0) continue;
    if (column < first) {
      stage.linking.back().push_back({column, coefficient});
    } else {
      own.terms.push_back({column - first, coefficient});
    }
  }
  stage.program.add_row(std::move(own));
}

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
    if (row.role == RowRole::second_stage) add_row(stage, row.terms, {row.lower, row.upper});
  }
  return stage;
}

}  // namespace

Interval SecondStage::row_bounds(int row, std::span<const double> first_stage) const {
  const double taken = dot(linking[row], first_stage);
  return {program.rows[row].lower - taken, program.rows[row].upper - taken};
}

std::vector<Interval> SecondStage::right_hand_side(std::span<const double> first_stage) const {
  std::vector<Interval> rows;
  rows.reserve(linking.size());
  for (int row = 0; row < std::ssize(linking); ++row) rows.push_back(row_bounds(row, first_stage));
  return rows;
}

SecondStage choice_stage(SecondStage stage) {
  for (const Constraint& row : std::exchange(stage.coupling, {})) add_row(stage, row.terms, {row.lower, row.upper});
  stage.program.add_row({sparse(stage.program.cost)});
  stage.linking.emplace_back();
  std::ranges::copy(stage.own_leader_cost(), stage.program.cost.begin());
  return stage;
}

bool differ_in_right_hand_sides_alone(const LinearProgram& a, const LinearProgram& b) {
  return a.cost == b.cost && a.lower == b.lower && a.upper == b.upper &&
         std::ranges::equal(a.rows, b.rows, {}, &Constraint::terms, &Constraint::terms);
}

bool has_improving_ray(const LinearProgram& program, const Stop& stop) {
  double least_cost = infinity;
  bool has_open_way = false;
  for (int column = 0; column < program.columns(); ++column) {
    const double cost = program.cost[column];
    if (cost == 0) continue;
    least_cost = std::min(least_cost, std::abs(cost));
    has_open_way |= std::isinf(cost > 0 ? program.lower[column] : program.upper[column]);
  }
  if (!has_open_way) return false;
  LpSolver cone(recession_cone(program), stop);
  return cone.solve() == LpStatus::optimal && cone.objective() < -tolerance::dual_feasibility * least_cost;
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
