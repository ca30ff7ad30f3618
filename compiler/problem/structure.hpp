#pragma once

#include <span>
#include <string>
#include <vector>

#include "mlv/problem.hpp"

namespace mlv {

/// What can be read off a problem in one pass, over the core and all scenarios.
struct Structure {
  std::vector<int> linking_variables;  ///< First-stage columns that stand in a second-stage row, or its condition.
  int first_stage_variables = 0;
  int second_stage_variables = 0;
  int first_stage_integers = 0;
  int first_stage_binaries = 0;
  int second_stage_integers = 0;
  int first_stage_rows = 0;
  int second_stage_rows = 0;
  int coupling_rows = 0;
  long nonzeros = 0;  ///< Of the core.
  bool has_second_stage = false;
};

[[nodiscard]] Structure structure_of(const Problem& problem);

/// The same of the model as it was written: without helper variables and rows, and with one non-zero for a product
/// or a function. A factor or argument of one in the second stage's rows or objective is a linking variable.
[[nodiscard]] Structure declared_structure(const Problem& problem);

/// What `declared_structure` leaves out, in both stages together.
struct HelperCounts {
  int variables = 0;
  int integers = 0;
  int rows = 0;
};

[[nodiscard]] HelperCounts helper_counts(const Problem& problem);

/// The second stage's rows that have a name; none where that stage has an integer variable, or no variable at all.
[[nodiscard]] std::vector<int> priced_rows(const Problem& problem);

/// The class that `mlv check` reports: "lp", "milp", "stochastic", "bilevel" or "stochastic-bilevel".
[[nodiscard]] std::string class_of(const Problem& problem);

/// An integer variable whose bounds allow nothing but 0 and 1.
[[nodiscard]] inline bool is_binary(const Variable& variable) {
  return variable.integer && variable.lower > -1 && variable.upper < 2;
}

[[nodiscard]] inline double dot(std::span<const Term> terms, std::span<const double> values) {
  double sum = 0;
  for (const Term& term : terms) sum += term.coefficient * values[term.column];
  return sum;
}

}  // namespace mlv
