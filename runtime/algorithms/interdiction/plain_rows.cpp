#include "runtime/algorithms/interdiction/plain_rows.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "runtime/engine/tolerances.hpp"

namespace mlv::interdiction {
namespace {

/// The part of `known` in which factor * value meets the row's bounds.
Interval narrowed(Interval known, const Constraint& row, double factor) {
  const double lower = std::max(known.lower, (factor > 0 ? row.lower : row.upper) / factor);
  const double upper = std::min(known.upper, (factor > 0 ? row.upper : row.lower) / factor);
  const bool meet = std::isfinite(upper) && std::abs(upper - lower) <= tolerance::cancellation * std::abs(upper);
  return {meet ? upper : lower, upper};
}

void absorb_single_terms(LinearProgram& program) {
  for (const Constraint& row : program.rows) {
    if (row.terms.size() != 1) continue;
    const auto [column, coefficient] = row.terms.front();
    Interval bounds = narrowed({program.lower[column], program.upper[column]}, row, coefficient);
    if (program.integer[column] != 0) bounds = rounded_inwards(bounds);
    program.lower[column] = bounds.lower;
    program.upper[column] = bounds.upper;
  }
  std::erase_if(program.rows, [](const Constraint& row) { return row.terms.size() == 1; });
}

/// Narrows `kept` by a row over the same columns, if that is a multiple of it.
bool merge_into(Constraint& kept, const Constraint& row) {
  const double factor = row.terms.front().coefficient / kept.terms.front().coefficient;
  const auto agree = [&](const Term& own, const Term& other) {
    return std::abs(factor * own.coefficient - other.coefficient) <=
           tolerance::cancellation * std::abs(other.coefficient);
  };
  if (!std::ranges::equal(kept.terms, row.terms, agree)) return false;
  const Interval bounds = narrowed({kept.lower, kept.upper}, row, factor);
  kept.lower = bounds.lower;
  kept.upper = bounds.upper;
  return true;
}

void merge_multiples(std::vector<Constraint>& rows) {
  std::vector<Constraint> kept;
  std::map<std::vector<int>, std::vector<int>> by_columns;
  for (Constraint& row : rows) {
    std::vector<int> columns(row.terms.size());
    std::ranges::transform(row.terms, columns.begin(), &Term::column);
    std::vector<int>& alike = by_columns[columns];
    if (!columns.empty() && std::ranges::any_of(alike, [&](int other) { return merge_into(kept[other], row); }))
      continue;
    alike.push_back(static_cast<int>(kept.size()));
    kept.push_back(std::move(row));
  }
  rows = std::move(kept);
}

}  // namespace

void make_rows_plain(LinearProgram& program) {
  for (Constraint& row : program.rows) std::erase_if(row.terms, [](const Term& term) { return term.coefficient == 0; });
  absorb_single_terms(program);
  merge_multiples(program.rows);
  for (Constraint& row : program.rows) {
    const Interval range = range_of(row.terms, program.lower, program.upper);
    if (range.lower >= row.lower - tolerance::cancellation * std::abs(row.lower)) row.lower = -infinity;
    if (range.upper <= row.upper + tolerance::cancellation * std::abs(row.upper)) row.upper = infinity;
    if (row.upper < infinity) continue;
    for (Term& term : row.terms) term.coefficient = -term.coefficient;
    row.upper = -row.lower;
    row.lower = -infinity;
  }
  std::erase_if(program.rows, [](const Constraint& row) { return row.upper == infinity; });
}

}  // namespace mlv::interdiction
