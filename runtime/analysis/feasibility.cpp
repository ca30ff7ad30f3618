#include "runtime/analysis/feasibility.hpp"

#include <cmath>

#include <fmt/core.h>

#include "compiler/problem/decimal.hpp"
#include "compiler/problem/structure.hpp"
#include "runtime/engine/linear_program.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

std::string against(double value, Interval bounds) {
  return value < bounds.lower ? fmt::format("{:.10g} is below {:.10g}", value, bounds.lower)
                              : fmt::format("{:.10g} is above {:.10g}", value, bounds.upper);
}

/// No tolerance is taken of less than this, however small a variable's natural size.
constexpr double least_scale = 1e-3;
/// A broken row may be worth so many times what the tolerance allows the objective.
constexpr double greatest_worth = 1e3;
/// However much it is worth: no computed point is nearer than this.
constexpr double least_tolerance = 1e-11;

/// Whether doubles show, for all their rounding, that a row is broken by no more than so much. That settles most rows.
bool plainly_meets(const Row& row, std::span<const double> values, double allowed) {
  double activity = 0;
  double size = 0;
  for (const auto& [column, coefficient] : row.terms) {
    activity += coefficient * values[column];
    size += std::abs(coefficient * values[column]);
  }
  const double error = static_cast<double>(row.terms.size() + 2) * std::numeric_limits<double>::epsilon() * size;
  return row.lower - activity + error <= allowed && activity - row.upper + error <= allowed;
}

/// The integers go in first and exactly, and the tolerance is sized by what is left of the row.
bool meets(const Problem& problem, const Row& row, std::span<const double> values, const Strictness& strictness,
           double relative) {
  if (!applies(row, values) || plainly_meets(row, values, relative * least_scale)) return true;
  long double whole = 0;
  long double rest = 0;
  double noise = 0;
  double largest = 0;
  double natural = 0;
  double least_step = 1;
  for (const auto& [column, coefficient] : row.terms) {
    const long double product = static_cast<long double>(coefficient) * values[column];
    const auto size = static_cast<double>(std::abs(product));
    if (problem.variables[column].integer) {
      whole += product;
      noise += size == 0 || coefficient == std::rint(coefficient) ? 0 : std::numeric_limits<double>::epsilon() * size;
      least_step = std::min(least_step, std::abs(coefficient));
    } else {
      rest += product;
      largest = std::max(largest, size);
      natural = std::max(natural, std::abs(coefficient) * strictness.size_of(column));
    }
  }
  const double allowed =
      noise + relative * std::max(largest, std::clamp(natural > 0 ? natural : least_step, least_scale, 1.0));
  return (row.lower == -infinity || rest >= decimal_difference(row.lower, whole) - allowed) &&
         (row.upper == infinity || rest <= decimal_difference(row.upper, whole) + allowed);
}

Diagnostics faults_of(const Problem& problem, std::span<const double> values, bool first_stage,
                      const Strictness& strictness, double relative, const std::function<std::string()>& place) {
  Diagnostics faults;
  const auto add = [&](const char* code, std::string message, int line) {
    if (faults.size() >= max_faults) return;
    faults.push_back(
        {.code = code, .message = std::move(message), .file = line > 0 ? problem.source : "", .line = line});
  };
  for (int column = first_stage ? 0 : problem.first_stage_size; column < std::ssize(values); ++column) {
    const Variable& variable = problem.variables[column];
    const Interval bounds{variable.lower, variable.upper};
    const double value = values[column];
    if (!std::isfinite(value) || (variable.integer && value != std::rint(value))) {
      add("not-integer",
          fmt::format("'{}' is {}{}, which is not {}", variable.name, value, place(),
                      variable.integer ? "an integer" : "finite"),
          variable.line);
    } else if (std::max(bounds.lower - value, value - bounds.upper) >
               (variable.integer
                    ? tolerance::feasibility + tolerance::near(value, tolerance::rounding)
                    : relative * std::max(std::abs(value), std::clamp(strictness.size_of(column), least_scale, 1.0)))) {
      add("broken-bound", fmt::format("'{}' breaks its bound{}: {}", variable.name, place(), against(value, bounds)),
          variable.line);
    }
  }
  for (const Row& row : problem.rows) {
    if ((row.role == RowRole::first_stage) != first_stage || meets(problem, row, values, strictness, relative))
      continue;
    add("broken-constraint",
        fmt::format("{} does not hold{}: {}", describe(row), place(),
                    against(dot(row.terms, values), {row.lower, row.upper})),
        row.line);
  }
  return faults;
}

}  // namespace

Strictness strictness_for(const Problem& problem, const Checkpoint& checkpoint) {
  Conditioning found = conditioning_of(problem, checkpoint);
  return {std::move(found.sizes), found.has_penalties() ? found.greatest_cost : 0, found.is_second_stage_wide,
          found.follower_costs.has_value()};
}

double Strictness::tolerance_at(double cost) const {
  if (has_wide_follower) return least_tolerance;
  const double share = greatest_cost == 0 ? 1 : greatest_worth * std::max(1.0, std::abs(cost)) / greatest_cost;
  return std::clamp(share * tolerance::verification, least_tolerance, tolerance::verification);
}

Diagnostics first_stage_faults(const Problem& problem, std::span<const double> values, const Strictness& strictness,
                               double cost) {
  return faults_of(problem, values, true, strictness, strictness.tolerance_at(cost), [] { return ""; });
}

Diagnostics second_stage_faults(const Problem& realised, std::span<const double> values, const Strictness& strictness,
                                double cost, const std::function<std::string()>& place) {
  return faults_of(realised, values, false, strictness, strictness.tolerance_at(cost), place);
}

std::string in_scenario(const Problem& problem, int scenario) {
  return problem.scenarios.size() > 1 ? fmt::format(" in scenario '{}'", problem.scenarios[scenario].name) : "";
}

}  // namespace mlv
