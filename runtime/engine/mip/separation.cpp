#include "runtime/engine/mip/separation.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/thresholds.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv::mip {

void SparseSum::add(int index, double amount) {
  if (amount == 0) return;
  if (size_[index] == 0) used_.push_back(index);
  value_[index] += amount;
  size_[index] += std::abs(amount);
}

void SparseSum::add(std::span<const Term> terms, double factor) {
  for (const Term& term : terms) add(term.column, factor * term.coefficient);
}

double SparseSum::operator[](int index) const { return tolerance::net(value_[index], size_[index]); }

std::vector<Term> SparseSum::terms() const {
  std::vector<Term> terms;
  terms.reserve(used_.size());
  for (const int index : used_) {
    if (const double value = (*this)[index]; value != 0) terms.push_back({index, value});
  }
  return terms;
}

void SparseSum::clear() {
  for (const int index : used_) value_[index] = size_[index] = 0;
  used_.clear();
}

Separation::Separation(LpSolver& relaxation, std::span<const char> integer, int model_rows, const Stop& clock)
    : lp(relaxation), stop(clock), integer_(integer), variable_bounds_(lp.columns()), tight_rows_of_(lp.columns()) {
  for (int row = 0; row < model_rows; ++row) {
    if (note_variable_bound(row) || std::ssize(lp.terms(row)) > threshold::aggregated_terms) continue;
    const Interval sides = lp.bounds(lp.columns() + row);
    const double activity = value(lp.columns() + row);
    if (std::min(activity - sides.lower, sides.upper - activity) > tolerance::near(activity, tolerance::active))
      continue;
    tight_rows_.push_back(row);
    for (const auto& [column, coefficient] : lp.terms(row)) {
      if (!is_integer(column) && coefficient != 0) tight_rows_of_[column].push_back({row, coefficient});
    }
  }
}

double Separation::value(const VariableBound& bound) const {
  return bound.constant + (bound.binary < 0 ? 0 : bound.slope * value(bound.binary));
}

/// Returns whether the row is one.
bool Separation::note_variable_bound(int row) {
  const std::span<const Term> terms = lp.terms(row);
  if (terms.size() != 2) return false;
  const bool binary_first = is_binary(terms[0].column);
  const Term& binary = terms[binary_first ? 0 : 1];
  const Term& bounded = terms[binary_first ? 1 : 0];
  if (!is_binary(binary.column) || is_integer(bounded.column) || bounded.coefficient == 0) return false;
  const Interval sides = lp.bounds(lp.columns() + row);
  for (const bool upper_side : {false, true}) {
    const double side = upper_side ? sides.upper : sides.lower;
    if (std::isinf(side)) continue;
    const bool is_upper = upper_side == (bounded.coefficient > 0);
    const VariableBound bound{binary.column, -binary.coefficient / bounded.coefficient, side / bounded.coefficient};
    VariableBound& best = variable_bounds_[bounded.column][is_upper ? 1 : 0];
    if (best.binary < 0 || (value(bound) < value(best)) == is_upper) best = bound;
  }
  return true;
}

bool Separation::add_cut(std::vector<Term> terms, double side, double size) {
  double largest = 0;
  for (const Term& term : terms) largest = std::max(largest, std::abs(term.coefficient));
  // A coefficient that is too small for an LP gives way to its column's bound.
  std::erase_if(terms, [&](const Term& term) {
    const Interval bounds = lp.bounds(term.column);
    if (std::abs(term.coefficient) * tolerance::max_derived_dynamism >= largest && bounds.lower < bounds.upper)
      return false;
    if (term.coefficient == 0) return true;
    const double least = term.coefficient * (term.coefficient > 0 ? bounds.lower : bounds.upper);
    side -= least;
    size += std::abs(least);
    return true;
  });
  if (terms.empty() || !(size <= tolerance::max_activity * largest)) return false;
  side += tolerance::lp_noise * size;
  double excess = -side;
  double squares = 0;
  for (const Term& term : terms) {
    excess += term.coefficient * value(term.column);
    squares += term.coefficient * term.coefficient;
  }
  if (!(excess > tolerance::cut_violation * largest)) return false;
  const double scale = std::ldexp(1.0, -std::ilogb(largest));
  for (Term& term : terms) term.coefficient *= scale;
  std::ranges::sort(terms, {}, &Term::column);
  const double norm = std::sqrt(squares);
  cuts_.push_back({{.terms = std::move(terms), .upper = side * scale}, norm * scale, excess / norm});
  return true;
}

std::vector<Constraint> Separation::best_cuts(std::size_t most) {
  std::ranges::stable_sort(cuts_, std::greater{}, &Cut::depth);
  std::vector<Constraint> chosen;
  std::vector<std::vector<Term>> chosen_with(lp.columns());  // Each chosen cut's unit normal, by column.
  SparseSum cosines(static_cast<int>(std::min(most, cuts_.size())));
  for (Cut& cut : cuts_) {
    if (chosen.size() == most) break;
    cosines.clear();
    for (const Term& term : cut.row.terms) cosines.add(chosen_with[term.column], term.coefficient / cut.norm);
    const auto is_parallel = [](const Term& cosine) { return cosine.coefficient > threshold::parallel_cosine; };
    if (std::ranges::any_of(cosines.terms(), is_parallel)) continue;
    for (const Term& term : cut.row.terms)
      chosen_with[term.column].push_back({static_cast<int>(chosen.size()), term.coefficient / cut.norm});
    chosen.push_back(std::move(cut.row));
  }
  cuts_.clear();
  return chosen;
}

}  // namespace mlv::mip
