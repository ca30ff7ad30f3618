#include "runtime/algorithms/common/recourse_cuts/sub_milp.hpp"

#include "runtime/engine/milp_solver.hpp"

namespace mlv {

MilpResult solve_without_fixed_columns(const LinearProgram& program, const Stop& stop, MilpLimits limits) {
  LinearProgram rest;
  std::vector<int> own(program.columns(), -1);
  double fixed_cost = 0;
  for (int column = 0; column < program.columns(); ++column) {
    const Interval bounds{program.lower[column], program.upper[column]};
    if (bounds.lower == bounds.upper) {
      fixed_cost += program.cost[column] * bounds.lower;
    } else {
      own[column] = rest.add_column(bounds, program.cost[column], program.integer[column] != 0);
    }
  }
  for (const Constraint& row : program.rows) {
    Constraint left{{}, row.lower, row.upper};
    for (const auto& [column, coefficient] : row.terms) {
      if (own[column] >= 0) {
        left.terms.push_back({own[column], coefficient});
      } else {
        left.lower -= coefficient * program.lower[column];
        left.upper -= coefficient * program.lower[column];
      }
    }
    const Interval range = range_of(left.terms, rest.lower, rest.upper);
    if (range.lower < left.lower || range.upper > left.upper) rest.add_row(std::move(left));
  }
  limits.cutoff -= fixed_cost;
  limits.offset += fixed_cost;
  MilpResult result = solve_milp(rest, stop, limits);
  result.objective += fixed_cost;
  result.bound += fixed_cost;
  if (!result.found()) return result;
  std::vector<double> point = program.lower;
  for (int column = 0; column < program.columns(); ++column) {
    if (own[column] >= 0) point[column] = result.point[own[column]];
  }
  result.point = std::move(point);
  return result;
}

}  // namespace mlv
