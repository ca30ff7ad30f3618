#include "runtime/algorithms/common/flat_program.hpp"

#include "compiler/problem/reformulations/extensive_form.hpp"
#include "runtime/algorithms/common/flat_memory.hpp"
#include "runtime/engine/milp_solver.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/second_stage/reaction_subproblem.hpp"

namespace mlv {

FlatProgram flat_program(const Problem& problem, const Stop& stop) {
  const Problem flat = extensive_form(problem, stop.checkpoint());
  const double sign = sign_of(flat.leader.sense);
  FlatProgram result{first_stage_of(flat), sign * flat.leader.constant};
  for (const Term& term : flat.leader.terms) result.program.cost[term.column] = sign * term.coefficient;
  return result;
}

std::optional<KnownColumns> known_first_stage(const Run& run) {
  if (!run.known()) return std::nullopt;
  return KnownColumns{run.known()->point.first_stage, run.known()->objective};
}

std::optional<KnownColumns> known_flat_columns(const Run& run) {
  std::optional<KnownColumns> known = known_first_stage(run);
  if (!known) return std::nullopt;
  for (const std::vector<double>& values : run.known()->point.second_stage)
    known->values.insert(known->values.end(), values.begin(), values.end());
  return known;
}

Conclusion solve_flat(const Problem& problem, Run& run) {
  require_memory_for_flat(problem, run);
  const FlatProgram flat = flat_program(problem, run.stop());
  run.start_nodes();
  long counted = 0;
  const auto report = [&](double bound, long nodes) {
    run.raise_bound(bound + flat.offset);
    run.start_nodes(std::clamp(nodes - counted, 0L, run.nodes_left()));
    counted = nodes;
  };
  // A point of the whole need not be optimal in each scenario: not before the end, nor where a scenario has no weight.
  ReactionSubproblem subproblem(problem, run.stop(), run.pool());
  bool is_unbounded = false;
  const auto offer = [&](double objective, std::span<const double> values) {
    Response response = subproblem.evaluate(values.first(problem.first_stage_size));
    is_unbounded |= response.outcome == Reaction::Outcome::leader_unbounded;
    if (is_unbounded) return;
    if (response.value > objective + flat.offset + tolerance::near(objective, tolerance::verification / 10)) {
      response.point = point_within(problem, values);  // It leans on a tolerance that the scenarios alone did not use.
      response.value = objective + flat.offset;
    }
    run.offer(response.value, std::move(response.point));
  };
  const double gap = run.gap() <= tolerance::negligible_gap ? 0 : run.gap();
  const double cutoff = run.incumbent() - flat.offset + tolerance::near(run.incumbent(), tolerance::verification);
  const MilpResult result = solve_milp(flat.program, run.stop(),
                                       {.cutoff = cutoff,
                                        .nodes = run.nodes_left(),
                                        .gap = gap,
                                        .offset = flat.offset,
                                        .on_point = offer,
                                        .on_progress = report});
  if (is_unbounded || result.status == MilpStatus::unbounded) return Conclusion::unbounded;
  report(result.bound, result.nodes);
  if (result.status == MilpStatus::unfinished) throw Stopped(Limit::nodes);
  return Conclusion::searched;
}

}  // namespace mlv
