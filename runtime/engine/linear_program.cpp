#include "runtime/engine/linear_program.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/tolerances.hpp"

namespace mlv {

long LinearProgram::nonzeros() const {
  long count = 0;
  for (const Constraint& row : rows) count += std::ssize(row.terms);
  return count;
}

int LinearProgram::add_column(Interval bounds, double column_cost, bool is_integer) {
  if (is_integer) bounds = rounded_inwards(bounds);
  cost.push_back(column_cost);
  lower.push_back(bounds.lower);
  upper.push_back(bounds.upper);
  integer.push_back(is_integer ? 1 : 0);
  return columns() - 1;
}

int LinearProgram::add_row(Constraint row) {
  rows.push_back(std::move(row));
  return static_cast<int>(rows.size()) - 1;
}

Interval rounded_inwards(Interval bounds) {
  const auto slack = [](double bound) { return tolerance::feasibility + tolerance::near(bound, tolerance::rounding); };
  return {std::ceil(bounds.lower - slack(bounds.lower)), std::floor(bounds.upper + slack(bounds.upper))};
}

Interval range_of(std::span<const Term> terms, std::span<const double> lower, std::span<const double> upper) {
  Interval range{0, 0};
  for (const auto& [column, coefficient] : terms) {
    if (coefficient == 0) continue;
    const double at_lower = coefficient * lower[column];
    const double at_upper = coefficient * upper[column];
    range.lower += std::min(at_lower, at_upper);
    range.upper += std::max(at_lower, at_upper);
  }
  return range;
}

bool holds(std::span<const Term> terms, Interval bounds, std::span<const double> point, double relative) {
  double sum = 0;
  for (const auto& [column, coefficient] : terms) sum += coefficient * point[column];
  const double excess = std::max(bounds.lower - sum, sum - bounds.upper);
  if (excess <= relative) return true;
  return std::ranges::any_of(terms, [&](const Term& term) {
    const double value = point[term.column];
    return excess <= (value == std::rint(value) ? tolerance::rounding : relative) * std::abs(term.coefficient * value);
  });
}

std::vector<double> least_duals(const LinearProgram& program) {
  double largest_cost = 0;
  for (const double cost : program.cost) largest_cost = std::max(largest_cost, std::abs(cost));
  std::vector<double> least;
  for (const Constraint& row : program.rows) {
    double largest = 0;
    for (const Term& term : row.terms) largest = std::max(largest, std::abs(term.coefficient));
    least.push_back(largest > 0 ? tolerance::rounding * largest_cost / largest : 0);
  }
  return least;
}

LinearProgram recession_cone(LinearProgram program) {
  for (double& lower : program.lower) lower = std::isinf(lower) ? -1 : 0;
  for (double& upper : program.upper) upper = std::isinf(upper) ? 1 : 0;
  for (Constraint& row : program.rows) {
    if (row.lower > -infinity) row.lower = 0;
    if (row.upper < infinity) row.upper = 0;
  }
  return program;
}

std::vector<Term> sparse(std::span<const double> values) {
  std::vector<Term> terms;
  for (int column = 0; column < std::ssize(values); ++column) {
    if (values[column] != 0) terms.push_back({column, values[column]});
  }
  return terms;
}

}  // namespace mlv
