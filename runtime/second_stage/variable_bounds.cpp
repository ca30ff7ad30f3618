#include "runtime/second_stage/variable_bounds.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/problem/change.hpp"

namespace mlv {
namespace {

/// An implied bound that does not take this share off what its row allows is not worth its upkeep.
constexpr double least_implied_gain = 0.1;

/// What differs between the scenarios. Rows count within the second stage, and columns within both stages.
struct Randomness {
  explicit Randomness(const Problem& problem) : has_random_entry(problem.size()) {
    std::vector<int> own_row;
    int rows = 0;
    for (const Row& row : problem.rows) own_row.push_back(row.role == RowRole::second_stage ? rows++ : -1);
    has_random_matrix.resize(rows);
    has_random_linking.resize(rows);
    has_random_side.resize(rows);
    for (const Variable& variable : problem.variables) {
      lower.push_back(variable.lower);
      upper.push_back(variable.upper);
    }
    for (const Scenario& scenario : problem.scenarios) {
      for (const auto& [target, row, column, value] : scenario.changes) {
        if (target == Change::Target::variable_lower) has_random_entry[column] = true;
        if (target == Change::Target::variable_lower) lower[column] = std::min(lower[column], value);
        if (target == Change::Target::variable_upper) upper[column] = std::max(upper[column], value);
        if (!shape_of(target).has_row || own_row[row] < 0) continue;
        if (target != Change::Target::coefficient) {
          has_random_side[own_row[row]] = true;
        } else if (problem.is_first_stage(column)) {
          has_random_linking[own_row[row]] = true;
        } else {
          has_random_matrix[own_row[row]] = has_random_entry[column] = true;
        }
      }
    }
  }

  std::vector<bool> has_random_matrix;
  std::vector<bool> has_random_linking;
  std::vector<bool> has_random_side;
  std::vector<bool> has_random_entry;  ///< Or a random lower bound.
  std::vector<double> lower;           ///< The widest.
  std::vector<double> upper;
};

}  // namespace

VariableBounds::VariableBounds(const Problem& problem, const SecondStage& core, Switches switches)
    : program{core.program.cost, core.program.lower, core.program.upper, core.program.integer},
      bounded_column(core.program.columns(), -1),
      bound_rows(core.program.columns()),
      has_random_terms(core.program.columns()) {
  const Randomness random(problem);
  const int first = problem.first_stage_size;
  for (int column = 0; column < program.columns(); ++column) in_lp.push_back(column);
  for (int index = 0; const Constraint& row : core.program.rows) {
    const bool is_bound = row.terms.size() == 1 && !random.has_random_matrix[index];
    if (is_bound)
      bound_rows[row.terms.front().column].push_back({program.columns() + index, row.terms.front().coefficient});
    has_random_terms.push_back(random.has_random_matrix[index] || random.has_random_linking[index]);
    bounded_column.push_back(is_bound ? row.terms.front().column : -1);
    in_lp.push_back(is_bound ? -1 : program.columns() + program.add_row(row));
    ++index;
  }
  if (!switches.is_on(Switch::implied_bounds) ||
      std::ranges::none_of(std::span(problem.variables).first(first), &Variable::integer))
    return;
  columns_.resize(program.columns());
  for (int index = 0; index < std::ssize(core.program.rows); ++index) {
    const std::vector<Term>& terms = core.program.rows[index].terms;
    for (const Term& term : terms) columns_[term.column].push_back({program.columns() + index, term.coefficient});
    const Interval own =
        range_of(terms, std::span(random.lower).subspan(first), std::span(random.upper).subspan(first));
    const Interval taken = range_of(core.linking[index], random.lower, random.upper);
    const bool is_known = !random.has_random_matrix[index] && !random.has_random_linking[index];
    activities_.push_back(is_known ? Interval{own.lower + taken.lower, own.upper + taken.upper} : Interval{});
  }
  ScenarioView origin(problem, core);
  origin.set_first_stage(std::vector<double>(first));
  origin.set_scenario(0);
  for (int index = 0; index < std::ssize(core.program.rows); ++index) {
    const Constraint& row = core.program.rows[index];
    if (core.linking[index].size() != 1 || row.terms.empty() || activities_[index] == Interval{} ||
        random.has_random_side[index])
      continue;
    const auto [opener, coefficient] = core.linking[index].front();
    const double sign = row.terms.front().coefficient > 0 ? 1 : -1;
    const double direction = sign * coefficient < 0 ? 1 : -1;
    const Variable& variable = problem.variables[opener];
    const Interval range = rounded_inwards({variable.lower, variable.upper});
    const double shut_at = direction > 0 ? range.lower : range.upper;
    const auto is_shut = [&](const Term& term) {
      return sign * term.coefficient > 0 && random.lower[first + term.column] == 0;
    };
    if (!variable.integer || (sign > 0 ? row.upper : row.lower) != coefficient * shut_at || std::isinf(shut_at) ||
        !std::ranges::all_of(row.terms, is_shut))
      continue;
    for (const Term& term : row.terms) {
      if (!random.has_random_entry[first + term.column] &&
          std::abs(term.coefficient) * most(term.column, origin) < (1 - least_implied_gain) * std::abs(coefficient))
        implied.push_back({term.column, opener, shut_at, direction});
    }
  }
  std::ranges::stable_sort(implied, {}, &ImpliedBound::column);
}

/// A row's need assumes the worst of all other columns, so all columns may be lowered to their needs at once.
double VariableBounds::most(int column, const ScenarioView& origin) const {
  double allowed = origin.bounds()[column].upper;
  double needed = origin.follower_cost()[column] >= 0 ? 0 : infinity;
  for (const auto& [variable, coefficient] : columns_[column]) {
    const Interval sides = origin.bounds()[variable];
    const Interval activity = activities_[variable - program.columns()];
    const double start = coefficient > 0 ? activity.lower : activity.upper;
    const double blocking = coefficient > 0 ? sides.upper : sides.lower;
    const double asking = coefficient > 0 ? sides.lower : sides.upper;
    if (std::isfinite(blocking)) allowed = std::min(allowed, (blocking - start) / coefficient);
    if (std::isfinite(asking)) needed = std::max(needed, (asking - start) / coefficient);
  }
  return std::max(0.0, std::min(allowed, program.integer[column] != 0 ? std::ceil(needed) : needed));
}

}  // namespace mlv
