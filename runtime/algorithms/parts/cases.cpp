#include "runtime/algorithms/parts/cases.hpp"

#include <algorithm>

#include "compiler/problem/helpers.hpp"
#include "compiler/problem/parts.hpp"
#include "compiler/problem/reformulations/presolve.hpp"
#include "runtime/engine/thresholds.hpp"

namespace mlv {
namespace {

/// A first-stage integer that stands in very many rows.
struct DenseColumn {
  int column = 0;
  double least = 0;
  double greatest = 0;
};

/// None where they have too many values.
std::vector<DenseColumn> dense_columns(const Problem& problem) {
  std::vector<int> rows_of(problem.size());
  for (const Row& row : problem.rows) {
    for (const Term& term : row.terms) ++rows_of[term.column];
  }
  std::vector<DenseColumn> dense;
  double cases = 1;
  for (int column = 0; column < problem.first_stage_size; ++column) {
    const Variable& variable = problem.variables[column];
    if (!variable.integer || rows_of[column] < threshold::split_rows) continue;
    dense.push_back({column, least_integer(variable.lower), greatest_integer(variable.upper)});
    cases *= dense.back().greatest - dense.back().least + 1;
    if (!(cases >= 1 && cases <= threshold::linking_cases)) return {};
  }
  return dense;
}

/// A row with one other column becomes a bound, and does not count.
bool falls_apart_without(const Problem& problem, std::span<const DenseColumn> dense) {
  std::vector<bool> left_out(problem.size());
  for (const DenseColumn& one : dense) left_out[one.column] = true;
  const Partition partition = independent_parts(problem, left_out);
  std::vector<double> rows_of(partition.parts);
  for (int index = 0; const Row& row : problem.rows) {
    const auto others = std::ranges::count_if(row.terms, [&](const Term& term) { return !left_out[term.column]; });
    rows_of[partition.of_row[index++]] += others > 1 ? 1 : 0;
  }
  return std::ranges::max(rows_of) <= threshold::case_part_share * static_cast<double>(problem.rows.size());
}

/// The same problem with its helpers as ordinary columns, which presolve may take out.
Problem with_plain_helpers(Problem problem) {
  problem.definitions.clear();
  for (Variable& variable : problem.variables) variable.helper = false;
  for (Row& row : problem.rows) row.helper = false;
  return problem;
}

/// Moves the fixed values on to the next case. Returns false after the last.
bool next_case(std::span<const DenseColumn> dense, Problem& fixed) {
  for (const auto& [column, least, greatest] : dense) {
    Variable& variable = fixed.variables[column];
    const bool carries = variable.lower == greatest;
    variable.lower = variable.upper = carries ? least : variable.lower + 1;
    if (!carries) return true;
  }
  return false;
}

}  // namespace

std::optional<Conclusion> solve_by_cases(const Problem& problem, const PartSolver& solve, Run& run) {
  if (std::ssize(problem.rows) < threshold::split_rows) return std::nullopt;
  const std::vector<DenseColumn> dense = dense_columns(problem);
  if (dense.empty()) return std::nullopt;
  Problem fixed = with_plain_helpers(problem);
  if (!falls_apart_without(fixed, dense)) return std::nullopt;
  for (const DenseColumn& one : dense)
    fixed.variables[one.column].lower = fixed.variables[one.column].upper = one.least;
  double bound = infinity;
  do {
    run.count("cases", 1);
    const Reformulation posed =
        presolved(fixed, {.checkpoint = run.stop().checkpoint()}).value_or(in_same_columns(fixed));
    Run side(settings_beside(run));
    const SideEnd end = solve_beside(solve, *posed.problem, side);
    if (end.is_unbounded) return Conclusion::unbounded;
    if (side.incumbent() < run.incumbent()) run.offer(side.incumbent(), posed.back(*side.point()));
    account_for(side, run);
    if (end.limit) throw Stopped(*end.limit);
    if (side.incumbent() < infinity) bound = std::min(bound, side.bound());
  } while (next_case(dense, fixed));
  run.raise_bound(bound);
  return Conclusion::searched;
}

}  // namespace mlv
