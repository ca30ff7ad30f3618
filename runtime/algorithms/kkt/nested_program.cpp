#include "runtime/algorithms/kkt/nested_program.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compiler/problem/realise.hpp"
#include "compiler/problem/structure.hpp"
#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/second_stage/second_stage.hpp"

namespace mlv {
namespace {

std::vector<double> scaled(std::span<const double> costs, double sign) {
  double largest = 0;
  for (const double cost : costs) largest = std::max(largest, std::abs(cost));
  std::vector<double> result(costs.begin(), costs.end());
  for (double& cost : result) cost *= largest > 0 ? sign / largest : 0;
  return result;
}

/// The row, with another inner LP's columns in place of the first's.
Constraint moved(Constraint row, const InnerLp& from, const InnerLp& to) {
  for (Term& term : row.terms) term.column += from.owns(term.column) ? to.first_column - from.first_column : 0;
  normalise(row.terms);
  return row;
}

InnerLp copy_of(const InnerLp& follower, LinearProgram& program) {
  InnerLp copy{program.columns(), follower.cost};
  for (int column = follower.first_column; follower.owns(column); ++column)
    program.add_column({program.lower[column], program.upper[column]}, 0);
  for (const int row : follower.rows) copy.rows.push_back(program.add_row(moved(program.rows[row], follower, copy)));
  return copy;
}

/// Turns a copy of the follower into one that seeks the greatest `harm`, and does as well as the named reaction.
InnerLp adversary(InnerLp copy, const InnerLp& named, std::span<const double> harm, LinearProgram& program) {
  Constraint as_good{.upper = 0};
  for (const auto& [column, cost] : sparse(named.cost)) {
    as_good.terms.push_back({copy.first_column + column, cost});
    as_good.terms.push_back({named.first_column + column, -cost});
  }
  normalise(as_good.terms);
  copy.rows.push_back(program.add_row(std::move(as_good)));
  copy.cost = scaled(harm, -1);
  return copy;
}

void add_adversaries(const SecondStage& stage, const InnerLp& follower, int first_coupling_row, NestedProgram& nested) {
  LinearProgram& program = nested.program;
  const InnerLp named = copy_of(follower, program);
  nested.inner.push_back(adversary(follower, named, stage.own_leader_cost(), program));
  for (int index = 0; index < std::ssize(stage.coupling); ++index) {
    const Constraint row = program.rows[first_coupling_row + index];
    for (const double side : {1.0, -1.0}) {
      if (std::isinf(side > 0 ? row.upper : row.lower)) continue;
      std::vector<double> harm(follower.columns());
      for (const Term& term : row.terms) {
        if (follower.owns(term.column)) harm[term.column - follower.first_column] = side * term.coefficient;
      }
      nested.inner.push_back(adversary(copy_of(follower, program), named, harm, program));
      program.add_row(moved(row, follower, nested.inner.back()));
    }
  }
}

}  // namespace

std::optional<NestedProgram> nested_program(const Problem& problem, const Stop& stop) {
  const Structure structure = structure_of(problem);
  FlatProgram flat = flat_program(problem, stop);
  NestedProgram nested{std::move(flat.program), flat.offset};
  for (int scenario = 0; scenario < std::ssize(problem.scenarios); ++scenario) {
    stop.check();
    const SecondStage stage = second_stage_of(problem, problem.scenarios[scenario]);
    if (has_improving_ray(stage.program, stop)) return std::nullopt;
    const int first_row =
        structure.first_stage_rows + scenario * (structure.second_stage_rows + structure.coupling_rows);
    InnerLp follower{problem.first_stage_size + scenario * problem.second_stage_size(), scaled(stage.program.cost, 1),
                     std::vector<int>(structure.second_stage_rows)};
    std::iota(follower.rows.begin(), follower.rows.end(), first_row);
    if (problem.deciders == Deciders::pessimistic) {
      add_adversaries(stage, follower, first_row + structure.second_stage_rows, nested);
    } else {
      nested.inner.push_back(std::move(follower));
    }
  }
  return nested;
}

}  // namespace mlv
