#include "runtime/analysis/functions/slice.hpp"

#include <cmath>

#include <fmt/core.h>

#include "compiler/problem/decimal.hpp"
#include "compiler/problem/realise.hpp"
#include "compiler/problem/reformulations/tightening.hpp"
#include "runtime/analysis/feasibility.hpp"
#include "runtime/engine/undecided.hpp"

namespace mlv {
namespace {

/// A sweep tells pieces apart to about the inverse of this.
constexpr double widest_swept = 1e8;

/// Makes the parameter the terms' only first-stage column, and returns the value of those that are gone.
double fold(std::vector<Term>& terms, const SweepLine& line) {
  const int first = static_cast<int>(line.first_stage.size());
  double fixed = 0;
  std::vector<Term> kept;
  for (const auto& [column, coefficient] : terms) {
    if (column >= first || column == line.column) {
      kept.push_back({column >= first ? column - first + 1 : 0, coefficient});
    } else {
      fixed += coefficient * line.first_stage[column];
    }
  }
  terms = std::move(kept);
  return fixed;
}

void tie_to_parameter(const Problem& problem, Row& row) {
  if (row.role != RowRole::second_stage || (row.lower != row.upper && std::isinf(row.lower) == std::isinf(row.upper))) {
    const bool is_own = row.role == RowRole::second_stage;
    throw DiagnosticError({.code = "not-a-right-hand-side",
                           .message = fmt::format("{} {}", describe(row),
                                                  is_own ? "does not have exactly one right-hand side"
                                                         : "is not one of the second stage's"),
                           .hint = is_own ? "write each side as a constraint of its own"
                                          : "name one in the follower's or stage 2's block, or use --var",
                           .file = row.line > 0 ? problem.source : "",
                           .line = row.line});
  }
  set_coefficient(row.terms, 0, -1);
  if (std::isfinite(row.lower)) row.lower = 0;
  if (std::isfinite(row.upper)) row.upper = 0;
}

/// Settles a condition on the fixed first stage, and frees the first stage's own rows, which a sweep may leave.
void fold_condition(const Problem& problem, Row& row, const SweepLine& line) {
  const std::optional<Condition> condition = std::exchange(row.condition, std::nullopt);
  if (row.role == RowRole::first_stage) {
    row = {};
  } else if (condition && !problem.is_first_stage(condition->column)) {
    row.condition = {condition->column - problem.first_stage_size + 1, condition->value};
  } else if (condition && condition->column == line.column) {
    throw DiagnosticError({.code = "unsupported-indicator",
                           .message = fmt::format("'{}' is the condition of {}, which has no meaning between 0 and 1",
                                                  problem.variables[line.column].name, describe(row)),
                           .hint = "use 'mlv evaluate' at 0 and at 1"});
  } else if (condition && (line.first_stage[condition->column] != 0) != condition->value) {
    row = {.role = row.role};
  }
}

/// A sweep works in floating point alone, so big Ms and conditions must give way to derived constants.
Problem sound_form(Problem sliced, Interval range) {
  sliced.definitions.clear();
  std::tie(sliced.variables.front().lower, sliced.variables.front().upper) = std::pair(range.lower, range.upper);
  if (std::optional<Problem> tight = tightened(sliced, {.uses_costs = false})) sliced = std::move(*tight);
  sliced = with_derived_constants(sliced);
  Conditioning left = conditioning_of(sliced);
  // Bounds from costs keep the value but change the dual functions, so they come in only where they are needed.
  if (left.row && left.row->ratio > widest_swept) {
    if (std::optional<Problem> tight = tightened(sliced)) sliced = std::move(*tight);
    left = conditioning_of(sliced);
  }
  if (left.conditional_row) {
    throw DiagnosticError({.code = "unsupported-indicator",
                           .message = fmt::format("a sweep needs a constant for {}, and no bound implies one",
                                                  describe(sliced.rows[*left.conditional_row])),
                           .hint = "give its variables bounds"});
  }
  for (const std::optional<Disparity>& disparity : {left.row, left.follower_costs}) {
    if (disparity && disparity->ratio > widest_swept)
      throw numerically_undecided("this sweep: " + describe(sliced, *disparity));
  }
  return sliced;
}

}  // namespace

Slice slice_of(const Problem& problem, const Scenario& scenario, const SweepLine& line, Interval range) {
  Problem sliced = realise(problem, scenario);
  sliced.variables.erase(sliced.variables.begin(), sliced.variables.begin() + problem.first_stage_size);
  sliced.variables.insert(sliced.variables.begin(),
                          {.name = line.column < 0 ? "the right-hand side" : problem.variables[line.column].name});
  sliced.first_stage_size = 1;
  for (Objective* objective : {&sliced.leader, &sliced.follower}) objective->constant += fold(objective->terms, line);
  for (Row& row : sliced.rows) {
    const double fixed = fold(row.terms, line);
    row.lower = decimal_difference(row.lower, fixed);
    row.upper = decimal_difference(row.upper, fixed);
  }
  if (line.row >= 0) tie_to_parameter(problem, sliced.rows[line.row]);
  for (Row& row : sliced.rows) fold_condition(problem, row, line);
  sliced = sound_form(std::move(sliced), range);
  const double sign = sign_of(sliced.follower.sense);
  return {second_stage_of(sliced, {}),
          {sign * coefficient_of(sliced.follower.terms, 0), sign * sliced.follower.constant}};
}

LinearProgram parametric_program(const SecondStage& stage, Interval range) {
  LinearProgram program = stage.program;
  const int parameter = program.add_column(range, 0);
  for (std::size_t row = 0; row < program.rows.size(); ++row) {
    for (const Term& term : stage.linking[row]) program.rows[row].terms.push_back({parameter, term.coefficient});
  }
  return program;
}

}  // namespace mlv
