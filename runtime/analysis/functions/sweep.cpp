#include "runtime/analysis/functions/sweep.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/problem/risk.hpp"
#include "mlv/diagnostic.hpp"
#include "runtime/analysis/functions/parametric.hpp"
#include "runtime/analysis/functions/reaction_function.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/second_stage/lanes.hpp"

namespace mlv {
namespace {

using tolerance::without_noise;

/// In a sense of the user's, from a function to be minimised and what it leaves out.
LineFunction shown(LineFunction line, Sense sense, LineFunction offset) {
  return {without_noise(sign_of(sense) * (line.slope + offset.slope)),
          without_noise(sign_of(sense) * (line.intercept + offset.intercept))};
}

Functions::Pieces shown(const Piecewise& function, Sense sense, LineFunction offset = {0, 0}) {
  Functions::Pieces pieces = pieces_of(transformed(function, 1, offset));
  for (FunctionPiece& piece : pieces)
    piece = {without_noise(piece.from), without_noise(piece.to), shown(piece.line, sense, {0, 0}), piece.open_from,
             piece.open_to};
  return pieces;
}

ParametricOptimum optimum_of(const Slice& slice, Interval range, const Stop& stop) {
  if (has_improving_ray(slice.stage.program, stop)) {
    throw DiagnosticError(
        {.code = "unsupported-unbounded-function",
         .message = "the second stage is unbounded wherever it is feasible, so it has no value function",
         .hint = "bound its variables"});
  }
  return parametric_optimum(parametric_program(slice.stage, range), stop);
}

bool is_strictly_convex(const Piecewise::Knot& before, const Piecewise::Knot& knot) {
  if (knot.value == infinity) return false;
  if (!coincide(before.next.at(knot.at), knot.value) || !coincide(knot.next.at(knot.at), knot.value)) return true;
  return before.next.slope < knot.next.slope;
}

std::vector<ConvexPoint> convex_points(const ParametricOptimum& optimum, const Slice& slice, Interval range,
                                       Sense sense) {
  std::vector<ConvexPoint> points;
  const std::vector<Piecewise::Knot>& knots = optimum.function.knots;
  for (std::size_t k = 1; k + 1 < knots.size(); ++k) {
    const double at = without_noise(knots[k].at);
    if (at < range.lower || at > range.upper || !is_strictly_convex(knots[k - 1], knots[k])) continue;
    std::vector<Term> part = sparse(std::ranges::min_element(optimum.parts, {}, [&](const auto& one) {
                                      return one.function.at(at).value;
                                    })->values);
    std::erase_if(part, [&](const Term& term) {
      return term.column >= slice.stage.program.columns() || slice.stage.program.integer[term.column] == 0;
    });
    points.push_back(
        {at, without_noise(sign_of(sense) * (knots[k].value + slice.follower_offset.at(at))), std::move(part)});
  }
  return points;
}

/// The first stage's own cost along a line, to be minimised.
LineFunction own_offset(const Problem& problem, const SweepLine& line) {
  const double sign = sign_of(problem.leader.sense);
  LineFunction own{0, sign * problem.leader.constant};
  for (const auto& [column, coefficient] : problem.leader.terms) {
    if (column == line.column) own.slope = sign * coefficient;
    if (column != line.column && problem.is_first_stage(column))
      own.intercept += sign * coefficient * line.first_stage[column];
  }
  return own;
}

void add_objective(const Problem& problem, const SweepRequest& request, const Stop& stop, int threads,
                   Functions& functions) {
  std::vector<Piecewise> costs(problem.scenarios.size(), Piecewise(request.range));
  for_each_task(static_cast<int>(costs.size()), threads, [&](int scenario) {
    const Slice slice = slice_of(problem, problem.scenarios[scenario], request.line, request.range);
    costs[scenario] = reaction_function(slice, optimum_of(slice, request.range, stop).function, problem.deciders, stop);
  });
  const Piecewise objective = worst_mix(costs, [&](std::span<const double> values) {
    stop.check();
    return risk_weights(problem, values);
  });
  const LineFunction own = own_offset(problem, request.line);
  functions.objective = shown(objective, problem.leader.sense);
  functions.risk = shown(objective, problem.leader.sense, {-own.slope, -own.intercept});
}

}  // namespace

Functions sweep(const Problem& problem, const SweepRequest& request, const Stop& stop, int threads) {
  const Interval range = request.range;
  // Whether the function is convex at an end of the range shows only beyond it.
  const double beyond = tolerance::loose_margin * std::max({1.0, std::abs(range.lower), std::abs(range.upper)});
  const Interval wider{range.lower - beyond, range.upper + beyond};
  const Slice slice = slice_of(problem, problem.scenarios[request.scenario], request.line, wider);
  const ParametricOptimum optimum = optimum_of(slice, wider, stop);
  const Piecewise value = over(optimum.function, range);
  BoundingFunctions bounds = bounding_functions(slice.stage, range, request.places, stop);
  const Sense sense = problem.follower.sense;
  Functions functions{shown(value, sense, slice.follower_offset),
                      shown(reaction_function(slice, value, problem.deciders, stop), problem.leader.sense),
                      shown(bounds.dual, sense, slice.follower_offset),
                      shown(bounds.primal, sense, slice.follower_offset),
                      convex_points(optimum, slice, range, sense),
                      std::move(bounds.nodes)};
  for (DualNode& node : functions.nodes) {
    for (LineFunction& line : node.functions) line = shown(line, sense, slice.follower_offset);
  }
  if (request.line.column >= 0) add_objective(problem, request, stop, threads, functions);
  return functions;
}

}  // namespace mlv
