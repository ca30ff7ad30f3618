#include "runtime/exact/stage.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/problem/realise.hpp"
#include "runtime/engine/linear_program.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv::exact {
namespace {

Form form_of(const std::vector<Term>& terms, double sign = 1) {
  Form form;
  form.reserve(terms.size());
  for (const auto& [column, coefficient] : terms) form.push_back({column, rational_of(sign * coefficient)});
  return form;
}

Program::Variable column_of(const Variable& variable) {
  const Interval given{variable.lower, variable.upper};
  const auto [lower, upper] = variable.integer ? rounded_inwards(given) : given;
  return {Bounds::of(lower, upper), variable.integer};
}

/// How far the rounding of a row's numbers may have moved one of its sides. That of a big M must not pass for room.
double error_of(const Problem& problem, const Row& row, double side) {
  double size = std::abs(side);
  double rounded = 0;
  for (const auto& [column, coefficient] : row.terms) {
    const bool is_integer = problem.variables[column].integer;
    if (is_integer) size = std::min(size, std::abs(side - coefficient));
    if (!is_plain(coefficient))
      rounded += std::abs(coefficient) * (row.lower == row.upper && !is_integer ? tolerance::max_widened_value : 1);
  }
  return rounded > 0 || !is_plain(side)
             ? tolerance::representation * std::min(size + rounded, tolerance::max_widened_size)
             : 0;
}

Inequality inequality_of(const Problem& problem, const Row& row) {
  Inequality exact{form_of(row.terms), Bounds::of(row.lower, row.upper), row.condition};
  widen(exact.bounds, exact.bounds.lower ? error_of(problem, row, row.lower) : 0,
        exact.bounds.upper ? error_of(problem, row, row.upper) : 0);
  return exact;
}

}  // namespace

void widen(Bounds& bounds, double lower, double upper) {
  if (bounds.lower && lower > 0) *bounds.lower -= Rational(lower);
  if (bounds.upper && upper > 0) *bounds.upper += Rational(upper);
}

Stage::Stage(const Problem& problem, const Scenario& scenario) : first_stage_size(problem.first_stage_size) {
  const Problem realised = realise(problem, scenario);
  for (int column = first_stage_size; column < realised.size(); ++column)
    columns.push_back(column_of(realised.variables[column]));
  for (const Row& row : realised.rows) {
    if (row.role != RowRole::first_stage)
      (row.role == RowRole::coupling ? coupling : rows).push_back(inequality_of(realised, row));
  }
  follower_cost = part_of(form_of(realised.follower.terms, sign_of(realised.follower.sense)), true);
  leader_cost = form_of(realised.leader.terms, sign_of(realised.leader.sense));
  leader_constant = rational_of(sign_of(realised.leader.sense) * realised.leader.constant);
}

int Stage::add_columns(Program& program) const {
  const int shift = program.size() - first_stage_size;
  program.variables.insert(program.variables.end(), columns.begin(), columns.end());
  return shift;
}

Form Stage::shifted(Form form, int shift) const {
  for (Entry& term : form) term.index += term.index < first_stage_size ? 0 : shift;
  return form;
}

Inequality Stage::shifted(Inequality row, int shift) const {
  row.terms = shifted(std::move(row.terms), shift);
  if (row.condition && row.condition->column >= first_stage_size) row.condition->column += shift;
  return row;
}

Form Stage::part_of(Form form, bool own) const {
  std::erase_if(form, [&](const Entry& term) { return (term.index >= first_stage_size) != own; });
  return form;
}

bool allow_for_rounding(std::vector<Inequality>& rows, std::span<const double> first_stage, double share) {
  bool has_errors = false;
  for (Inequality& row : rows) {
    double error = 0;
    for (const auto& [column, coefficient] : row.terms) {
      if (column < std::ssize(first_stage) && first_stage[column] != std::rint(first_stage[column]))
        error += share * std::abs(coefficient.get_d() * first_stage[column]);
    }
    widen(row.bounds, error, error);
    has_errors |= error > 0;
  }
  return has_errors;
}

Program first_stage_program(const Problem& problem) {
  Program program;
  for (int column = 0; column < problem.first_stage_size; ++column)
    program.variables.push_back(column_of(problem.variables[column]));
  for (const Row& row : problem.rows) {
    if (row.role == RowRole::first_stage) add(program, inequality_of(problem, row));
  }
  return program;
}

}  // namespace mlv::exact
