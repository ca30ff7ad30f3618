#include "compiler/problem/natural_sizes.hpp"

#include <array>
#include <tuple>

#include "compiler/problem/data_tolerances.hpp"
#include "compiler/problem/decimal.hpp"

namespace mlv::presolve {
namespace {

/// A constant below this is what rounding left of 0.
constexpr double least_constant_meant = 1e-12;
/// A size passes from one column to another only where that shrinks it so much.
constexpr double least_shrinkage = 1e3;
constexpr int max_passes = 8;

void shrink(double& size, double evidence) {
  if (evidence > 0) size = std::min(size, evidence);
}

/// The least constant of a side: its limit, that less a big M, or an integer column's coefficient.
double least_constant(const Problem& problem, const Inequality& side) {
  double least = infinity;
  const double limit = side.limit.magnitude();
  if (limit > least_constant_meant) least = limit;
  for (const RangeTerm& term : side.terms) {
    if (!problem.variables[term.column].integer) continue;
    shrink(least, term.coefficient.magnitude());
    if (std::abs(limit - term.coefficient.magnitude()) >= data_tolerance::rounded_twin * limit) continue;
    const double net = std::abs(decimal_difference(limit, term.coefficient.magnitude()));
    if (net > data_tolerance::rounding * limit) shrink(least, net);
  }
  return least;
}

/// Gives a column the size of the largest other term of a row, such as the flow that it must match.
bool pass_sizes_on(const Hull& hull, std::vector<char>& is_settled, std::vector<double>& sizes) {
  bool has_changed = false;
  for (const Inequality& side : hull.inequalities) {
    std::array<double, 2> largest{side.limit.magnitude() > least_constant_meant ? side.limit.magnitude() : 0, 0};
    const auto size_of = [&](const RangeTerm& term) {
      return std::isinf(sizes[term.column]) ? 0 : term.coefficient.magnitude() * sizes[term.column];
    };
    for (const RangeTerm& term : side.terms) {
      largest[1] = std::max(largest[1], size_of(term));
      if (largest[1] > largest[0]) std::swap(largest[0], largest[1]);
    }
    for (const RangeTerm& term : side.terms) {
      const double evidence = largest[size_of(term) == largest[0] ? 1 : 0] / term.coefficient.magnitude();
      if (is_settled[term.column] != 0 || !(evidence > 0 && least_shrinkage * evidence < sizes[term.column])) continue;
      sizes[term.column] = evidence;
      is_settled[term.column] = 1;
      has_changed = true;
    }
  }
  return has_changed;
}

}  // namespace

std::vector<double> natural_sizes(const Problem& problem, const Hull& hull) {
  const bool is_all_integer = std::ranges::all_of(problem.variables, &Variable::integer);
  std::vector<double> sizes(problem.size(), is_all_integer ? 1 : infinity);
  if (is_all_integer) return sizes;
  for (const Inequality& side : hull.inequalities) {
    const double constant = least_constant(problem, side);
    for (const RangeTerm& term : side.terms) shrink(sizes[term.column], constant / term.coefficient.magnitude());
  }
  std::vector<char> is_settled(problem.size());
  for (int column = 0; column < problem.size(); ++column) {
    shrink(sizes[column], hull.lower[column].magnitude());
    shrink(sizes[column], hull.upper[column].magnitude());
    if (problem.variables[column].integer) std::tie(sizes[column], is_settled[column]) = std::pair(1, 1);
  }
  for (int round = 0; round < max_passes && pass_sizes_on(hull, is_settled, sizes);) ++round;
  std::ranges::replace(sizes, infinity, 1.0);
  return sizes;
}

}  // namespace mlv::presolve
