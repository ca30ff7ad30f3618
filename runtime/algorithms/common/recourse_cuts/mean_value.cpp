#include "runtime/algorithms/common/recourse_cuts/mean_value.hpp"

#include <algorithm>

#include "compiler/problem/reformulations/variants.hpp"
#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/algorithms/common/recourse_cuts/level_method.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {

bool has_convex_recourse(const Problem& problem) {
  const auto keeps_convexity = [&](const Change& change) {
    const bool is_bound =
        change.target == Change::Target::variable_lower || change.target == Change::Target::variable_upper;
    return is_bound || problem.is_first_stage(change.column);
  };
  return std::ranges::all_of(problem.scenarios, [&](const Scenario& scenario) {
    return std::ranges::all_of(scenario.changes, keeps_convexity);
  });
}

std::vector<double> mean_value_start(const Problem& problem, Run& run) {
  std::vector<double> start(problem.first_stage_size);
  if (!run.is_on(Switch::mean_value_start)) return start;
  Problem mean = mean_value_problem(problem);
  // The mean of integer columns' bounds is no integer, and must not be rounded.
  for (Variable& variable : std::span(mean.variables).subspan(mean.first_stage_size)) variable.integer = false;
  double bound = -infinity;
  if (VariableBounds(mean, second_stage_of(mean, {}), run.stop().switches()).implied.empty()) {
    FlatProgram flat = flat_program(mean);
    LpSolver lp(std::move(flat.program), run.stop());
    if (lp.solve() != LpStatus::optimal) return start;
    std::copy_n(lp.point().begin(), start.size(), start.begin());
    bound = lp.objective() + flat.offset;
  } else {
    // As rows of one LP, the implied bounds would outnumber the others by far.
    Run side(run.side_settings());
    RecourseLp recourse(mean, 1, side.stop(), 1);
    CutModel model(mean, recourse);
    Relaxed relaxed = solve_by_levels(mean, recourse, model, start, false, side);
    if (relaxed.outcome != Relaxed::Outcome::solved || relaxed.best.empty()) return start;
    start = std::move(relaxed.best);
    bound = side.bound();
  }
  if (has_convex_recourse(problem)) run.raise_bound(bound - tolerance::near(bound, tolerance::safety_margin));
  return start;
}

}  // namespace mlv
