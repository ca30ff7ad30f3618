#include "runtime/analysis/functions/slice.hpp"

#include <cmath>

#include <fmt/core.h>

#include "compiler/problem/realise.hpp"
#include "runtime/analysis/feasibility.hpp"

namespace mlv {
namespace {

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

}  // namespace

Slice slice_of(const Problem& problem, const Scenario& scenario, const SweepLine& line) {
  Problem sliced = realise(problem, scenario);
  sliced.variables.erase(sliced.variables.begin(), sliced.variables.begin() + problem.first_stage_size);
  sliced.variables.emplace(sliced.variables.begin());
  sliced.first_stage_size = 1;
  for (Objective* objective : {&sliced.leader, &sliced.follower}) objective->constant += fold(objective->terms, line);
  for (Row& row : sliced.rows) {
    const double fixed = fold(row.terms, line);
    row.lower -= fixed;
    row.upper -= fixed;
  }
  if (line.row >= 0) tie_to_parameter(problem, sliced.rows[line.row]);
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
