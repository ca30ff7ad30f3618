#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "compiler/problem/reformulations/tightening.hpp"
#include "runtime/algorithms/common/flat_program.hpp"
#include "runtime/analysis/explain/causes.hpp"
#include "runtime/analysis/feasibility.hpp"
#include "runtime/second_stage/second_stage.hpp"

namespace mlv {
namespace {

constexpr double far_away = 1e6;

void add_runaway(const Problem& problem, int column, std::string_view verb, const std::string& place,
                 Diagnostics& found) {
  const Variable& variable = problem.variables[column];
  if (found.size() < max_named && !variable.helper)
    found.push_back(finding(problem, variable.line, "runaway-variable",
                            fmt::format("'{}' {} without end{}", variable.name, verb, place)));
}

const char* verb_for(const Term& move) { return move.coefficient > 0 ? "rises" : "falls"; }

Diagnostics joint_runaways(const Problem& problem, const Stop& stop) {
  const int first = problem.first_stage_size;
  const int second = problem.second_stage_size();
  Diagnostics found;
  for (const Term& move : runaway_direction(flat_program(problem, stop).program, stop)) {
    if (move.column < first) {
      add_runaway(problem, move.column, verb_for(move), "", found);
    } else if (move.column - first < second * std::ssize(problem.scenarios)) {
      add_runaway(problem, first + (move.column - first) % second, verb_for(move),
                  in_scenario(problem, (move.column - first) / second), found);
    }
  }
  return found;
}

/// The relaxation's rays need not be the follower's choice, nor meet the conditions. So the leader fences in all
/// variables but some, and the problem is solved again.
Diagnostics runaways_by_fencing(const Problem& problem, const Stop& stop) {
  std::vector<int> open;
  for (int column = 0; column < problem.size(); ++column) {
    const Variable& variable = problem.variables[column];
    if (std::isinf(variable.upper - variable.lower) && !variable.helper) open.push_back(column);
  }
  const RowRole later = problem.deciders == Deciders::one ? RowRole::second_stage : RowRole::coupling;
  const IrreducibleSubset subset = reduced(open, [&](std::span<const int> some) {
    Problem fenced = problem;
    for (const int column : open) {
      if (std::ranges::binary_search(some, column)) continue;
      fenced.rows.push_back({.role = problem.is_first_stage(column) ? RowRole::first_stage : later,
                             .terms = {{column, 1}},
                             .lower = -far_away,
                             .upper = far_away});
    }
    return ends_as(fenced, Status::unbounded, stop);
  });
  Diagnostics found;
  for (const int column : subset.items)
    add_runaway(problem, column, subset.is_irreducible ? "moves" : "may move", "", found);
  return found;
}

}  // namespace

Diagnostics second_stage_runaways(const Problem& problem, const Stop& stop) {
  Diagnostics found;
  for (int scenario = 0; scenario < std::ssize(problem.scenarios) && found.empty(); ++scenario) {
    stop.check();
    const LinearProgram own = second_stage_of(problem, problem.scenarios[scenario]).program;
    if (!has_improving_ray(own, stop)) continue;
    for (const Term& move : runaway_direction(own, stop))
      add_runaway(problem, problem.first_stage_size + move.column, verb_for(move), in_scenario(problem, scenario),
                  found);
  }
  return found;
}

Diagnostics why_unbounded(const Problem& problem, const Stop& stop) {
  const bool needs_solves = problem.deciders != Deciders::one || has_conditions(problem);
  Diagnostics found = needs_solves ? runaways_by_fencing(problem, stop) : second_stage_runaways(problem, stop);
  if (found.empty() && !needs_solves) found = joint_runaways(problem, stop);
  if (found.empty()) return found;
  found.insert(found.begin(), {.code = "objective-unbounded",
                               .message = "the objective improves without end as the following run away together",
                               .hint = "bound one of them, or check the objective's sense and signs"});
  return found;
}

}  // namespace mlv
