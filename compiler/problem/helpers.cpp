#include "compiler/problem/helpers.hpp"

#include <algorithm>
#include <cmath>

namespace mlv {
namespace {

/// A bound such as 0.1 * 30 misses its integer by no more than this.
constexpr double rounding = 1e-6;

}  // namespace

double least_integer(double lower) { return std::ceil(lower - rounding) + 0.0; }

double greatest_integer(double upper) { return std::floor(upper + rounding); }

void fill_helpers(const Problem& problem, Point& point) {
  std::vector<double>& first = point.first_stage;
  const int shift = problem.first_stage_size;
  for (const auto& [kind, column, factor, other] : problem.definitions) {
    if (kind == Definition::Kind::digit) {
      const double excess = std::max(0.0, std::round(first[factor]) - least_integer(problem.variables[factor].lower));
      first[column] = std::fmod(std::floor(std::ldexp(excess, -other)), 2);
    } else if (problem.is_first_stage(column)) {
      first[column] = first[factor] * first[other];
    } else {
      for (std::vector<double>& second : point.second_stage)
        second[column - shift] = first[factor] * second[other - shift];
    }
  }
}

int declared_column(const Problem& problem, int column) {
  const auto helper = std::ranges::lower_bound(problem.definitions, column, {}, &Definition::column);
  if (helper == problem.definitions.end() || helper->column != column) return column;
  return declared_column(problem, helper->kind == Definition::Kind::digit ? helper->factor : helper->other);
}

bool is_factor(const Problem& problem, int column) {
  return std::ranges::any_of(problem.definitions, [&](const Definition& helper) {
    return helper.factor == column || (helper.kind == Definition::Kind::product && helper.other == column);
  });
}

}  // namespace mlv
