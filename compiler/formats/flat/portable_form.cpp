#include "compiler/formats/flat/portable_form.hpp"

#include <cmath>

#include <fmt/core.h>

#include "compiler/formats/text/words.hpp"
#include "compiler/problem/extensive_form.hpp"
#include "grammar/diagnostic.hpp"

namespace mlv {
namespace {

/// A bound this near a whole number is taken to miss it by rounding alone.
constexpr double rounding_tolerance = 1e-9;

void restate_columns(Problem& flat) {
  for (int column = 0; column < flat.size(); ++column) {
    Variable& variable = flat.variables[column];
    if (variable.integer) {
      variable.lower = 0 + std::ceil(variable.lower - rounding_tolerance);
      variable.upper = std::floor(variable.upper + rounding_tolerance);
    }
    if (variable.lower <= variable.upper) continue;
    flat.rows.push_back({.name = variable.name + "#upper", .terms = {{column, 1}}, .upper = variable.upper});
    variable.upper = infinity;
  }
  if (flat.leader.constant == 0 && !flat.variables.empty()) return;
  flat.leader.terms.push_back({flat.size(), flat.leader.constant});
  flat.leader.constant = 0;
  flat.variables.push_back({.name = "constant", .lower = 1, .upper = 1});
}

bool fits_one_row(const Row& row, FlatFormat format) {
  if (row.lower == -infinity || row.upper == infinity || row.lower == row.upper) return true;
  return format == FlatFormat::mps && row.lower < row.upper && row.lower + (row.upper - row.lower) == row.upper;
}

void restate_rows(Problem& flat, FlatFormat format) {
  std::vector<Row> rows;
  rows.reserve(flat.rows.size());
  int number = 0;
  for (Row& row : flat.rows) {
    ++number;
    if (row.lower == -infinity && row.upper == infinity) continue;
    if (row.name.empty()) row.name = fmt::format("row{}", number);
    if (!fits_one_row(row, format)) {
      rows.push_back({.name = row.name + "#lower", .terms = row.terms, .lower = row.lower});
      row.name += "#upper";
      row.lower = -infinity;
    }
    rows.push_back(std::move(row));
  }
  if (rows.empty()) rows.push_back({.name = "empty", .lower = 0});
  flat.rows = std::move(rows);
}

void rename(Problem& flat, FlatFormat format) {
  std::vector<std::string*> names;
  for (Variable& variable : flat.variables) {
    if (variable.name.empty()) variable.name = "column";
    names.push_back(&variable.name);
  }
  make_names_safe(names, format);
  names.clear();
  for (Row& row : flat.rows) names.push_back(&row.name);
  if (flat.leader.name.empty()) flat.leader.name = "objective";
  names.push_back(&flat.leader.name);
  make_names_safe(names, format);
}

void check_numbers(const Problem& flat) {
  const auto check = [&flat](double value, const std::string& name) {
    if (std::abs(value) < least_infinite || std::isinf(value)) return;
    throw DiagnosticError({.code = "unsupported-number",
                           .message = fmt::format("{} has the number {}, which counts as infinite in MPS and LP files",
                                                  in_quotes(name), value),
                           .hint = "rescale the model, or write it with --to json",
                           .file = flat.source});
  };
  for (const Term& term : flat.leader.terms) check(term.coefficient, flat.variables[term.column].name);
  for (const Variable& variable : flat.variables) {
    for (const double bound : {variable.lower, variable.upper}) check(bound, variable.name);
  }
  for (const Row& row : flat.rows) {
    for (const double side : {row.lower, row.upper, row.upper - row.lower}) check(side, row.name);
    for (const Term& term : row.terms) check(term.coefficient, row.name);
  }
}

}  // namespace

Problem portable_form(const Problem& problem, FlatFormat format) {
  if (problem.deciders != Deciders::one) {
    throw DiagnosticError(
        {.code = "unsupported-follower",
         .message = fmt::format("an {} file cannot hold a follower", format == FlatFormat::mps ? "MPS" : "LP"),
         .hint = "write the model with --to json, which keeps both deciders",
         .file = problem.source});
  }
  Problem flat = extensive_form(problem);
  restate_columns(flat);
  restate_rows(flat, format);
  check_numbers(flat);
  rename(flat, format);
  return flat;
}

}  // namespace mlv
