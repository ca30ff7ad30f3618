#include "runtime/analysis/model_warnings.hpp"

#include <cmath>

#include <fmt/core.h>

#include "compiler/problem/structure.hpp"
#include "runtime/analysis/feasibility.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {
namespace {

constexpr double widest_span = 1e9;

/// A coefficient's size, with its place. The row is -1 in an objective.
struct Extreme {
  double size = 0;
  int row = -1;
  int column = -1;
};

std::string place_of(const Problem& problem, const Extreme& extreme) {
  const Variable& variable = problem.variables[extreme.column];
  return fmt::format("{:g} ({} in {})", extreme.size,
                     variable.helper ? "a helper variable" : fmt::format("'{}'", variable.name),
                     extreme.row < 0 ? "an objective" : describe(problem.rows[extreme.row]));
}

void warn_of_scale(const Problem& problem, Diagnostics& warnings) {
  Extreme least{infinity};
  Extreme most;
  const auto see = [&](int row, int column, double value) {
    const Extreme one{std::abs(value), row, column};
    if (one.size > 0 && one.size < least.size) least = one;
    if (one.size > most.size) most = one;
  };
  for (int row = 0; row < std::ssize(problem.rows); ++row) {
    for (const Term& term : problem.rows[row].terms) see(row, term.column, term.coefficient);
  }
  for (const Objective* objective : {&problem.leader, &problem.follower}) {
    for (const Term& term : objective->terms) see(-1, term.column, term.coefficient);
  }
  for (const Scenario& scenario : problem.scenarios) {
    for (const Change& change : scenario.changes) {
      using enum Change::Target;
      if (change.target == coefficient || change.target == leader_cost || change.target == follower_cost)
        see(change.row, change.column, change.value);
    }
  }
  if (most.size <= widest_span * least.size * (1 + tolerance::cancellation)) return;
  const int row = most.row >= 0 ? most.row : least.row;
  const int line = row >= 0 ? problem.rows[row].line : 0;
  warnings.push_back({Severity::warning, "wide-coefficients",
                      fmt::format("the coefficients span more than nine orders of magnitude, from {} to {}",
                                  place_of(problem, least), place_of(problem, most)),
                      "write a big M as a condition with '==>', or choose units that bring them closer; otherwise the "
                      "solve may need rational arithmetic, which is slow",
                      problem.source, line});
}

}  // namespace

Diagnostics warnings_about(const Problem& problem) {
  Diagnostics warnings;
  if (problem.deciders != Deciders::one && problem.second_stage_size() > 0 &&
      structure_of(problem).linking_variables.empty()) {
    warnings.push_back(
        {Severity::warning, "no-influence",
         "the leader cannot affect the follower: none of its variables stands in the follower's constraints",
         "a leader's term in the follower's objective changes no choice, and the follower ignores the leader's "
         "constraints",
         problem.source});
  }
  warn_of_scale(problem, warnings);
  return warnings;
}

}  // namespace mlv
