#include "runtime/engine/highs/highs_milp.hpp"

#include <algorithm>
#include <utility>

#include "runtime/engine/coin/convert.hpp"
#include "runtime/engine/highs/highs.hpp"
#include "runtime/engine/incumbent.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/work.hpp"

namespace mlv {
namespace {

LpModel model_of(const LinearProgram& program) {
  LpModel model;
  model.cost = program.cost;
  model.lower = program.lower;
  model.upper = program.upper;
  for (const Constraint& row : program.rows) {
    model.lower.push_back(row.lower);
    model.upper.push_back(row.upper);
    model.rows.emplace_back(SharedRow(), &row);  // Points to the row without owning it.
  }
  return model;
}

/// HiGHS's objective is ours with its constant, times `scale`.
void set_limits(Highs& highs, const MilpLimits& limits, long nodes, double scale, const Stop& stop) {
  highs.set_option("mip_feasibility_tolerance", tolerance::strict_integrality);
  highs.set_option("mip_rel_gap", limits.gap);
  highs.set_option("mip_abs_gap", limits.gap * scale);
  highs.set_option("mip_max_nodes", static_cast<int>(std::clamp<long>(nodes, 0, INT_MAX)));
  const double cutoff = limits.cutoff + tolerance::near(limits.cutoff, tolerance::verification);
  highs.set_option("objective_bound", (cutoff + limits.offset) * scale);
  // Only ends a thread that was left behind in a phase without callbacks. The stop itself comes first.
  highs.set_option("time_limit", std::max(0.0, stop.seconds_left()));
}

}  // namespace

bool solve_with_highs(const LinearProgram& program, const MilpLimits& limits, const Stop& stop, MilpResult& result) {
  const double scale = cost_scale(program.cost);
  const std::unique_ptr<Highs> highs = make_highs();
  if (!highs->load(model_of(program), program.integer, limits.offset * scale) || !highs->set_costs(program.cost, scale))
    return false;
  set_limits(*highs, limits, limits.nodes - result.nodes, scale, stop);
  if (result.found()) highs->set_start(result.point);

  Incumbent incumbent(program, limits, stop, result);
  const MilpResult earlier = result;
  const long variables = program.columns() + std::ssize(program.rows);
  const double pivot = work::highs_milp_pivot(variables);
  long charged = 0;
  double root_bound = -infinity;
  const auto ours = [&](double value) { return value / scale - limits.offset; };
  const auto observe = [&](const Highs::Progress& progress) {
    if (!progress.point.empty()) incumbent.take_claim(ours(progress.objective), progress.point);
    stop.charge(pivot * static_cast<double>(std::max(0L, progress.iterations - charged)));
    if (progress.nodes == 0 && std::exchange(root_bound, progress.bound) < progress.bound)
      stop.charge(work::highs_cut_round(variables));
    charged = std::max(charged, progress.iterations);
    stop.check();  // What was cut short by HiGHS's own time limit gives no bound.
    result.nodes = earlier.nodes + progress.nodes;
    // HiGHS's bound passes all others as it ends on infeasibility, which is not yet known to be sound.
    if (std::isfinite(progress.bound)) incumbent.raise_bound(std::min(ours(progress.bound), incumbent.least_claim()));
    return result.objective > limits.good_enough;
  };
  stop.charge(work::highs_milp_start(variables));
  const Highs::Status status = highs->run_watched(observe, work::pivots_between_reports(pivot), stop);
  stop.check();
  const bool refutes_start = status == Highs::Status::infeasible && result.found();
  if (status != Highs::Status::undecided && !refutes_start) observe(highs->outcome());
  if (status == Highs::Status::undecided || refutes_start || incumbent.was_misled()) {
    // Its points go too: their continuous columns need not be at their best, which ObjectiveStep would assume.
    result = earlier;
    return false;
  }
  if (status != Highs::Status::optimal && status != Highs::Status::infeasible) {
    result.status = MilpStatus::unfinished;
    return true;
  }
  result.status = result.found() ? MilpStatus::optimal : MilpStatus::infeasible;
  if (limits.gap == 0 || status == Highs::Status::infeasible) result.bound = std::min(result.objective, limits.cutoff);
  // The gap may have been closed by a point above the cutoff, which leaves open whether there is one below.
  return result.found() || result.bound >= limits.cutoff;
}

}  // namespace mlv
