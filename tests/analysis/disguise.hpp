#pragma once

// Changes to a problem's numbers that leave its optimum as it is, or multiply it by a known factor.

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "compiler/problem/realise.hpp"
#include "tests/support/draw.hpp"

namespace mlv::testing {

struct Disguise {
  std::vector<double> row_factors;  ///< For each row, and then for its copy; 0 makes no copy.
  std::vector<double> units;        ///< The new variable is unit * (old + shift).
  std::vector<double> shifts;
  double leader_factor = 1;
  double follower_factor = 1;
};

enum Disguises : unsigned {
  scaled_rows = 1,
  scaled_columns = 2,
  scaled_objectives = 4,
  shifted = 8,
  flipped = 16,
  repeated = 32
};

inline Disguise random_disguise(Draw& draw, const Problem& problem, unsigned kinds) {
  const auto factor = [&](unsigned kind, bool may_scale) {
    const double size = (kinds & kind) != 0 && may_scale ? std::pow(10, draw.between(-4, 6)) : 1;
    return (kinds & flipped) != 0 && draw.chance(0.5) ? -size : size;
  };
  Disguise disguise;
  for (std::size_t row = 0; row < 2 * problem.rows.size(); ++row) {
    const bool is_there = row < problem.rows.size() || ((kinds & repeated) != 0 && draw.chance(0.6));
    disguise.row_factors.push_back(is_there ? factor(scaled_rows, true) : 0);
  }
  for (const Variable& variable : problem.variables) {
    disguise.units.push_back(factor(scaled_columns, !variable.integer));
    disguise.shifts.push_back((kinds & shifted) != 0 ? draw.between(-9, 9) * std::pow(10, draw.between(0, 4)) : 0);
  }
  disguise.leader_factor = factor(scaled_objectives, true);
  disguise.follower_factor =
      problem.deciders == Deciders::one ? disguise.leader_factor : factor(scaled_objectives, true);
  return disguise;
}

/// For a problem without changes.
inline Problem disguised_core(Problem problem, const Disguise& disguise) {
  const auto move = [](double& lower, double& upper, double shift, double factor) {
    std::tie(lower, upper) = std::minmax({factor * (lower + shift), factor * (upper + shift)});
  };
  // Returns what the shifts add to the terms.
  const auto rewrite = [&](std::vector<Term>& terms, double factor) {
    double added = 0;
    for (auto& [column, coefficient] : terms) {
      added += coefficient * disguise.shifts[column];
      coefficient *= factor / disguise.units[column];
    }
    return added;
  };
  for (int column = 0; Variable & variable : problem.variables) {
    move(variable.lower, variable.upper, disguise.shifts[column], disguise.units[column]);
    ++column;
  }
  const std::vector<Row> rows = std::exchange(problem.rows, {});
  for (std::size_t index = 0; index < disguise.row_factors.size(); ++index) {
    const double factor = disguise.row_factors[index];
    if (factor == 0) continue;
    Row& row = problem.rows.emplace_back(rows[index % rows.size()]);
    move(row.lower, row.upper, rewrite(row.terms, factor), factor);
  }
  for (const auto& [objective, factor] :
       {std::pair(&problem.leader, disguise.leader_factor), std::pair(&problem.follower, disguise.follower_factor)}) {
    objective->constant = factor * (objective->constant - rewrite(objective->terms, factor));
    if (factor < 0) objective->sense = objective->sense == Sense::minimize ? Sense::maximize : Sense::minimize;
  }
  return problem;
}

inline std::vector<Change> changes_between(const Problem& core, const Problem& realised) {
  using Target = Change::Target;
  std::vector<Change> changes{{Target::leader_constant}, {Target::follower_constant}};
  for (int column = 0; column < core.size(); ++column) {
    for (const Target target :
         {Target::variable_lower, Target::variable_upper, Target::leader_cost, Target::follower_cost})
      changes.push_back({target, -1, column});
  }
  for (int row = 0; row < std::ssize(core.rows); ++row) {
    for (const Target target : {Target::row_lower, Target::row_upper}) changes.push_back({target, row});
    for (int column = 0; column < core.size(); ++column) changes.push_back({Target::coefficient, row, column});
  }
  for (Change& change : changes) change.value = core_value(realised, change);
  std::erase_if(changes, [&](const Change& change) { return change.value == core_value(core, change); });
  return changes;
}

/// Its optimum is the problem's times `leader_factor`.
inline Problem disguised(const Problem& problem, const Disguise& disguise) {
  Problem core = disguised_core(realise(problem, {}), disguise);
  core.risk = problem.risk;
  core.scenarios = problem.scenarios;
  for (Scenario& scenario : core.scenarios)
    scenario.changes = changes_between(core, disguised_core(realise(problem, scenario), disguise));
  return core;
}

}  // namespace mlv::testing
