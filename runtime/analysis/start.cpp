#include "runtime/analysis/start.hpp"

#include <cmath>

#include <fmt/core.h>

#include "runtime/analysis/feasibility.hpp"
#include "runtime/analysis/respond.hpp"
#include "runtime/analysis/study.hpp"
#include "runtime/engine/milp_solver.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

constexpr long repair_nodes = 2000;

/// Empty where none is found.
std::vector<double> nearest_decision(const Problem& problem, std::span<const std::optional<double>> values,
                                     const Stop& stop) {
  LinearProgram exact = first_stage_of(problem);
  LinearProgram near = exact;
  for (int column = 0; column < problem.first_stage_size; ++column) {
    if (!values[column]) continue;
    double value = std::min(std::max(*values[column], exact.lower[column]), exact.upper[column]);
    if (exact.integer[column] != 0) value = std::rint(value);
    if (exact.lower[column] <= exact.upper[column]) exact.lower[column] = exact.upper[column] = value;
    const int over = near.add_column({0, infinity}, 1);
    const int under = near.add_column({0, infinity}, 1);
    near.add_row({{{column, 1}, {over, -1}, {under, 1}}, value, value});
  }
  for (const LinearProgram* program : {&exact, &near}) {
    const MilpResult found = solve_milp(*program, stop, {.nodes = repair_nodes});
    if (found.found()) return {found.point.begin(), found.point.begin() + problem.first_stage_size};
  }
  return {};
}

}  // namespace

void try_start(const Problem& problem, std::span<const std::optional<double>> values, Run& run, Result& result) {
  const std::vector<double> decision = nearest_decision(problem, values, run.stop());
  if (std::ssize(decision) != problem.first_stage_size)
    return warn(result, "start-unused",
                "the start is not used: no decision near it meets the first stage's constraints");
  Response response = respond_to(problem, decision, run.stop(), run.pool());
  if (response.outcome != Reaction::Outcome::found)
    return warn(result, "start-unused",
                fmt::format("the start is not used: it has no feasible reaction of finite cost{}",
                            in_scenario(problem, response.scenario)));
  run.offer(response.value, std::move(response.point));
  int moved = 0;
  for (std::size_t column = 0; column < values.size(); ++column)
    moved += std::abs(values[column].value_or(decision[column]) - decision[column]) >
                     tolerance::near(decision[column], tolerance::verification)
                 ? 1
                 : 0;
  if (moved > 0)
    warn(result, "start-moved",
         fmt::format("the start breaks the first stage's bounds or constraints, so {} of its values moved", moved));
}

}  // namespace mlv
