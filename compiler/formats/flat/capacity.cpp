#include "compiler/formats/flat/capacity.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include <fmt/core.h>

#include "compiler/formats/random_places.hpp"
#include "compiler/formats/text/words.hpp"
#include "compiler/problem/risk.hpp"
#include "compiler/problem/structure.hpp"
#include "mlv/diagnostic.hpp"

namespace mlv {
namespace {

/// Something in a problem that a format cannot hold.
struct Obstacle {
  std::string code;
  std::string what;  ///< Ends the sentence "such a file cannot hold ...".
  int line = 0;
  std::string mend;  ///< Beside that of choosing another format.
};

std::optional<Obstacle> find_random_obstacle(const Problem& problem) {
  if (!is_expectation(problem.risk)) {
    return Obstacle{"unsupported-risk",
                    problem.risk.cvar.empty() ? "the risk measure worst_case" : "the risk measure cvar"};
  }
  if (problem.deciders == Deciders::one) return std::nullopt;
  for (const Change& place : random_places(problem)) {
    if (place.row >= 0 && problem.rows[place.row].role == RowRole::coupling) {
      const Row& row = problem.rows[place.row];
      return Obstacle{"unsupported-random-coupling",
                      "a random coupling constraint" + (row.name.empty() ? "" : ", such as " + in_quotes(row.name)),
                      row.line};
    }
    if (place.target == Change::Target::follower_cost && !problem.is_first_stage(place.column)) {
      const Variable& variable = problem.variables[place.column];
      return Obstacle{"unsupported-random-follower-cost",
                      "a random cost of the follower, such as that of " + in_quotes(variable.name), variable.line};
    }
  }
  return std::nullopt;
}

std::optional<Obstacle> find_condition(const Problem& problem) {
  const auto row = std::ranges::find_if(problem.rows, [](const Row& one) { return one.condition.has_value(); });
  if (row == problem.rows.end()) return std::nullopt;
  const std::string what = row->helper         ? "the cases of a function or product"
                           : row->name.empty() ? "a constraint with a condition"
                                               : fmt::format("the condition of {}", in_quotes(row->name));
  return Obstacle{"unsupported-condition", what + ", for which no large enough constant can be derived", row->line,
                  "bound the variables in it; as it is, "};
}

std::optional<Obstacle> find_obstacle(const Problem& problem, FlatFormat format) {
  const bool has_follower = problem.deciders != Deciders::one;
  if (format == FlatFormat::mps || format == FlatFormat::lp) {
    return has_follower ? std::optional(Obstacle{"unsupported-follower", "a follower"}) : std::nullopt;
  }
  if (problem.deciders == Deciders::pessimistic) return Obstacle{"unsupported-pessimistic", "a pessimistic follower"};
  if (!has_follower && format == FlatFormat::mibs) {
    return Obstacle{"unsupported-no-follower", "a model without a follower"};
  }
  if (!has_follower && !structure_of(problem).has_second_stage) {
    return Obstacle{"unsupported-one-stage", "a model without a second stage"};
  }
  if (problem.scenarios.size() > 1) {
    if (format == FlatFormat::mibs) return Obstacle{"unsupported-scenarios", "several scenarios"};
    if (std::optional<Obstacle> obstacle = find_random_obstacle(problem)) return obstacle;
  }
  return find_condition(problem);
}

struct FormatWords {
  FlatFormat format;
  std::string_view option;
  std::string_view files;
};

constexpr std::array<FormatWords, 4> format_words{{{FlatFormat::mibs, "mibs", "MibS files"},
                                                   {FlatFormat::smps, "smps", "SMPS files"},
                                                   {FlatFormat::mps, "mps", "an MPS file"},
                                                   {FlatFormat::lp, "lp", "an LP file"}}};

}  // namespace

void check_capacity(const Problem& problem, FlatFormat format) {
  const std::optional<Obstacle> obstacle = find_obstacle(problem, format);
  if (!obstacle) return;
  std::string_view files;
  std::string others;
  for (const FormatWords& words : format_words) {
    if (words.format == format) {
      files = words.files;
    } else if (!find_obstacle(problem, words.format)) {
      others += fmt::format("{}, ", words.option);
    }
  }
  throw DiagnosticError(
      {.code = obstacle->code,
       .message = fmt::format("{} cannot hold {}", files, obstacle->what),
       .hint = fmt::format("{}this model can be written with --to {}mlv or json", obstacle->mend, others),
       .file = problem.source,
       .line = obstacle->line});
}

void check_numbers(const Problem& problem) {
  const auto check = [&problem](double value, const std::string& name) {
    if (std::abs(value) < least_infinite || std::isinf(value)) return;
    throw DiagnosticError({.code = "unsupported-number",
                           .message = fmt::format("{} has the number {}, which counts as infinite in MPS and LP files",
                                                  in_quotes(name), value),
                           .hint = "rescale the model, or write it with --to mlv or json",
                           .file = problem.source});
  };
  for (const Objective* objective : {&problem.leader, &problem.follower}) {
    for (const Term& term : objective->terms) check(term.coefficient, problem.variables[term.column].name);
  }
  for (const Variable& variable : problem.variables) {
    for (const double bound : {variable.lower, variable.upper}) check(bound, variable.name);
  }
  for (const Row& row : problem.rows) {
    for (const double side : {row.lower, row.upper, row.upper - row.lower}) check(side, row.name);
    for (const Term& term : row.terms) check(term.coefficient, row.name);
  }
  for (const Scenario& scenario : problem.scenarios) {
    for (const Change& change : scenario.changes) check(change.value, scenario.name);
  }
}

}  // namespace mlv
