#include "runtime/analysis/feasibility.hpp"

#include <cmath>

#include <fmt/core.h>

#include "compiler/problem/structure.hpp"
#include "runtime/engine/linear_program.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

std::string against(double value, Interval bounds) {
  return value < bounds.lower ? fmt::format("{:.10g} is below {:.10g}", value, bounds.lower)
                              : fmt::format("{:.10g} is above {:.10g}", value, bounds.upper);
}

Diagnostics faults_of(const Problem& problem, std::span<const double> values, bool first_stage,
                      const std::function<std::string()>& place) {
  Diagnostics faults;
  const auto add = [&](const char* code, std::string message, int line) {
    if (faults.size() >= most_faults) return;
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
               tolerance::near(value, variable.integer ? 1e-9 : tolerance::verification)) {
      add("broken-bound", fmt::format("'{}' breaks its bound{}: {}", variable.name, place(), against(value, bounds)),
          variable.line);
    }
  }
  for (const Row& row : problem.rows) {
    if ((row.role == RowRole::first_stage) != first_stage ||
        holds(row.terms, {row.lower, row.upper}, values, tolerance::verification))
      continue;
    add("broken-constraint",
        fmt::format("{} does not hold{}: {}", describe(row), place(),
                    against(dot(row.terms, values), {row.lower, row.upper})),
        row.line);
  }
  return faults;
}

}  // namespace

Diagnostics first_stage_faults(const Problem& problem, std::span<const double> values) {
  return faults_of(problem, values, true, [] { return ""; });
}

Diagnostics second_stage_faults(const Problem& realised, std::span<const double> values,
                                const std::function<std::string()>& place) {
  return faults_of(realised, values, false, place);
}

std::string in_scenario(const Problem& problem, int scenario) {
  return problem.scenarios.size() > 1 ? fmt::format(" in scenario '{}'", problem.scenarios[scenario].name) : "";
}

std::string describe(const Row& row) {
  if (!row.name.empty()) return fmt::format("constraint '{}'", row.name);
  return row.line > 0 ? fmt::format("the constraint on line {}", row.line) : "a constraint without a name";
}

}  // namespace mlv
