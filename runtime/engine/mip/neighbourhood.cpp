#include <algorithm>
#include <cmath>
#include <tuple>

#include "runtime/engine/mip/branch_and_cut.hpp"
#include "runtime/engine/mip/heuristics.hpp"
#include "runtime/engine/mip/propagator.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv::mip {
namespace {

/// What is left of a MILP without its fixed columns, and without the rows that its bounds settle.
struct Remainder {
  LinearProgram program;
  double offset = 0;
  std::vector<int> original;  ///< Of each column.
  std::vector<double> point;  ///< Of the whole MILP, with the fixed columns' values.
};

/// A row with a single term becomes a bound.
void add_remaining_row(LinearProgram& program, Constraint row) {
  const Interval range = range_of(row.terms, program.lower, program.upper);
  if (row.terms.empty() || (range.lower >= row.lower && range.upper <= row.upper)) return;
  if (row.terms.size() > 1) {
    program.add_row(std::move(row));
    return;
  }
  const auto [column, coefficient] = row.terms[0];
  Interval bounds{row.lower / coefficient, row.upper / coefficient};
  if (coefficient < 0) std::swap(bounds.lower, bounds.upper);
  if (program.integer[column] != 0) bounds = rounded_inwards(bounds);
  program.lower[column] = std::clamp(bounds.lower, program.lower[column], program.upper[column]);
  program.upper[column] = std::clamp(bounds.upper, program.lower[column], program.upper[column]);
}

Remainder remainder_of(const LinearProgram& program, const Propagator& propagator) {
  Remainder rest{.point = std::vector<double>(program.columns())};
  std::vector<int> position(program.columns(), -1);
  for (int column = 0; column < program.columns(); ++column) {
    const Interval implied = propagator.bounds(column);
    const Interval own{program.lower[column], program.upper[column]};
    const bool is_integer = program.integer[column] != 0;
    if (implied.upper - implied.lower <= tolerance::primal_feasibility) {
      rest.point[column] = implied.upper == own.upper ? own.upper : implied.lower;
      rest.offset += program.cost[column] * rest.point[column];
    } else {
      position[column] = rest.program.add_column(is_integer ? implied : own, program.cost[column], is_integer);
      rest.original.push_back(column);
    }
  }
  for (const Constraint& row : program.rows) {
    Constraint left{.lower = row.lower, .upper = row.upper};
    for (const auto& [column, coefficient] : row.terms) {
      if (position[column] >= 0 && coefficient != 0) left.terms.push_back({position[column], coefficient});
      left.lower -= coefficient * rest.point[column];
      left.upper -= coefficient * rest.point[column];
    }
    add_remaining_row(rest.program, std::move(left));
  }
  return rest;
}

}  // namespace

std::vector<Interval> rens_bounds(const LinearProgram& program, std::span<const double> relaxed) {
  std::vector<Interval> bounds(program.columns());
  for (int column = 0; column < program.columns(); ++column) {
    if (program.integer[column] == 0) continue;
    bounds[column] = {std::floor(relaxed[column] + tolerance::integrality),
                      std::ceil(relaxed[column] - tolerance::integrality)};
  }
  return bounds;
}

std::vector<Interval> rins_bounds(const LinearProgram& program, std::span<const double> relaxed,
                                  std::span<const double> incumbent) {
  std::vector<Interval> bounds(program.columns());
  for (int column = 0; column < program.columns(); ++column) {
    if (program.integer[column] != 0 && std::abs(relaxed[column] - incumbent[column]) <= tolerance::integrality)
      bounds[column] = {incumbent[column], incumbent[column]};
  }
  return bounds;
}

NeighbourhoodResult search_neighbourhood(const LinearProgram& program, std::span<const Interval> bounds,
                                         const MilpLimits& limits, const Stop& stop) {
  Propagator propagator(program);
  for (int column = 0; column < program.columns(); ++column) {
    if (!propagator.restrict({column, bounds[column]})) return {};
  }
  if (!propagator.propagate()) return {};
  const auto fixed = std::ranges::count_if(propagator.integers(), [&](int c) { return propagator.is_fixed(c); });
  if (static_cast<double>(fixed) < threshold::least_fixed_share * static_cast<double>(propagator.integers().size()))
    return {};

  Remainder rest = remainder_of(program, propagator);
  NeighbourhoodResult found;
  const auto take = [&](double objective, std::span<const double> point) {
    for (std::size_t k = 0; k < point.size(); ++k) rest.point[rest.original[k]] = point[k];
    // The remainder has lost rows that held only within tolerances.
    const bool is_feasible = std::ranges::all_of(program.rows, [&](const Constraint& row) {
      return holds(row.terms, {row.lower, row.upper}, rest.point, tolerance::feasibility);
    });
    if (!is_feasible) return;
    found.point = rest.point;
    if (limits.on_point) limits.on_point(objective + rest.offset, found.point);
  };
  const MilpLimits inner{.cutoff = limits.cutoff - rest.offset,
                         .good_enough = limits.good_enough - rest.offset,
                         .nodes = limits.nodes,
                         .gap = limits.gap,
                         .offset = limits.offset + rest.offset,
                         .on_point = take};
  MilpResult result;
  BranchAndCut search(rest.program, {}, inner, stop, result, BranchAndCut::Role::neighbourhood);
  // Its points are sound however it ends.
  std::ignore = search.solve();
  found.effort = search.effort();
  return found;
}

}  // namespace mlv::mip
