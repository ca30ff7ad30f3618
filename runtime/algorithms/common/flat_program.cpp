#include "runtime/algorithms/common/flat_program.hpp"

#include "compiler/problem/extensive_form.hpp"
#include "runtime/engine/milp_solver.hpp"
#include "runtime/second_stage/second_stage.hpp"

namespace mlv {

FlatProgram flat_program(const Problem& problem) {
  const Problem flat = extensive_form(problem);
  const double sign = sign_of(flat.leader.sense);
  FlatProgram result{first_stage_of(flat), sign * flat.leader.constant};
  for (const Term& term : flat.leader.terms) result.program.cost[term.column] = sign * term.coefficient;
  return result;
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

Conclusion solve_flat(const Problem& problem, Run& run) {
  const FlatProgram flat = flat_program(problem);
  run.start_nodes();
  long counted = 0;
  const auto report = [&](double bound, long nodes) {
    run.raise_bound(bound + flat.offset);
    run.start_nodes(std::clamp(nodes - counted, 0L, run.nodes_left()));
    counted = nodes;
  };
  const auto offer = [&](double objective, std::span<const double> values) {
    run.offer(objective + flat.offset, point_within(problem, values));
  };
  // Below a gap of about the default, the last digits cost little, and the result reads better with them.
  const double gap = run.gap() <= 1e-6 ? 0 : run.gap();
  const MilpResult result = solve_milp(
      flat.program, run.stop(),
      {.nodes = run.nodes_left(), .gap = gap, .offset = flat.offset, .on_point = offer, .on_progress = report});
  if (result.status == MilpStatus::unbounded) return Conclusion::unbounded;
  report(result.bound, result.nodes);
  if (result.status == MilpStatus::unfinished) throw Stopped(Limit::nodes);
  return Conclusion::searched;
}

}  // namespace mlv
