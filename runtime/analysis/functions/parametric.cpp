#include "runtime/analysis/functions/parametric.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "runtime/engine/milp_solver.hpp"
#include "runtime/engine/tolerances.hpp"
#include "runtime/engine/undecided.hpp"

namespace mlv {
namespace {

constexpr std::size_t max_parts = 5000;
/// A search stays this far, relatively, from an open end, where it would only find the neighbour's point again.
constexpr double first_margin = tolerance::safety_margin;
constexpr double last_margin = 1e-4;

class Sweep {
 public:
  Sweep(const LinearProgram& program, const Stop& stop)
      : program_(program),
        stop_(stop),
        parameter_(program.columns() - 1),
        solver_(program, stop),
        found_{Piecewise({program.lower.back(), program.upper.back()})} {}

  ParametricOptimum run() {
    for (double t = program_.lower.back();;) {
      while (improve({t, t}, {0, found_.function.at(t).value}) == Finding::better) {
      }
      if (coincide(t, program_.upper.back())) return std::move(found_);
      while (improve_after(t)) {
      }
      t = break_after(t);
    }
  }

 private:
  enum class Finding { nothing, better, known };

  [[nodiscard]] double break_after(double t) const {
    const auto is_later = [&](const Piecewise::Knot& knot) { return knot.at > t && !coincide(knot.at, t); };
    return std::ranges::find_if(found_.function.knots, is_later)->at;
  }

  /// Looks below the piece that follows t.
  bool improve_after(double t) {
    const LineFunction line = found_.function.at(t).next;
    const double end = break_after(t);
    for (double margin = first_margin; margin <= last_margin; margin *= 10) {
      const auto inset = [&](double place) {
        const bool is_open = !coincide(found_.function.at(place).value, line.at(place));
        return is_open ? std::min(tolerance::near(place, margin), (end - t) / 2) : 0;
      };
      const Finding finding = improve({t + inset(t), std::max(t + inset(t), end - inset(end))}, line);
      if (finding != Finding::known) return finding == Finding::better;
    }
    if (end - t < tolerance::near(t, last_margin)) return false;
    throw numerically_undecided(fmt::format("the function between {} and {}", t, end));
  }

  Finding improve(Interval range, LineFunction line) {
    stop_.check();
    std::vector<double> costs = program_.cost;
    costs.back() = -line.slope;
    solver_.set_costs(costs);
    solver_.set_bounds(parameter_, range);
    const double middle = std::midpoint(range.lower, range.upper);
    const MilpResult& lower =
        solver_.solve({.cutoff = line.intercept - tolerance::near(line.at(middle), tolerance::safety_margin)});
    if (!lower.found()) return Finding::nothing;
    const auto is_alike = [&](const ParametricOptimum::Part& part) {
      for (int column = 0; column < parameter_; ++column) {
        if (program_.integer[column] != 0 && part.values[column] != lower.point[column]) return false;
      }
      return true;
    };
    if (std::ranges::any_of(found_.parts, is_alike)) return Finding::known;
    if (found_.parts.size() == max_parts) {
      throw DiagnosticError(
          {.code = "unsupported-many-pieces",
           .message = fmt::format("the function needs more than {} different integer decisions", max_parts),
           .hint = "bring --from and --to closer together"});
    }
    found_.parts.push_back({lower.point, restriction_function(program_, lower.point, stop_)});
    found_.function = least_of(found_.function, found_.parts.back().function);
    return Finding::better;
  }

  const LinearProgram& program_;
  Stop stop_;
  int parameter_;
  MilpSolver solver_;
  ParametricOptimum found_;
};

}  // namespace

Piecewise restriction_function(LinearProgram program, std::span<const double> values, const Stop& stop) {
  const int parameter = program.columns() - 1;
  const Interval range{program.lower.back(), program.upper.back()};
  for (int column = 0; column < parameter; ++column) {
    if (program.integer[column] != 0) program.lower[column] = program.upper[column] = values[column];
  }
  const std::vector<double> costs = program.cost;
  LpSolver lp(std::move(program), stop);
  Interval feasible;
  for (const double way : {1.0, -1.0}) {
    std::vector<double> push(costs.size());
    push.back() = way;
    lp.set_costs(push);
    if (lp.solve() != LpStatus::optimal) return {range};
    (way > 0 ? feasible.lower : feasible.upper) = std::clamp(lp.point().back(), range.lower, range.upper);
  }
  feasible.lower = std::min(feasible.lower, feasible.upper);
  lp.set_costs(costs);
  const auto tangent = [&](double t) {
    lp.set_bounds(parameter, {t, t});
    if (lp.solve() != LpStatus::optimal) throw numerically_undecided(fmt::format("the function at {}", t));
    const double slope = lp.reduced_costs()[parameter];
    return LineFunction{slope, lp.objective() - slope * t};
  };
  return over(convex_function(feasible, tangent), range);
}

ParametricOptimum parametric_optimum(const LinearProgram& program, const Stop& stop) {
  return Sweep(program, stop).run();
}

}  // namespace mlv
