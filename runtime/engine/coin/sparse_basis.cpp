#include "runtime/engine/coin/sparse_basis.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/engine/tolerances.hpp"

namespace mlv {

SparseBasis::SparseBasis(const LpModel& model) : model_(model), pivot_of_(model.columns(), -1) {
  int side = 0;
  for (int column = 0; column < model.columns(); ++column) {
    if (model.place[column] == Place::basic) pivot_of_[column] = side++;
  }
  std::vector<int> rows;
  std::vector<int> columns;
  std::vector<double> entries;
  for (int row = 0; row < std::ssize(model.rows); ++row) {
    if (model.place[model.columns() + row] == Place::basic) continue;
    for (const Term& term : model.rows[row]->terms) {
      if (pivot_of_[term.column] < 0) continue;
      rows.push_back(static_cast<int>(tight_rows_.size()));
      columns.push_back(pivot_of_[term.column]);
      entries.push_back(term.coefficient);
    }
    tight_rows_.push_back(row);
  }
  sound_ = std::ssize(tight_rows_) == side;
  if (!sound_ || side == 0) return;
  std::vector<int> pivots(side);
  const int count = static_cast<int>(entries.size());
  sound_ = factors_.factorize(side, side, count, 10 * count + 1000, 20 * count + 1000, rows.data(), columns.data(),
                              entries.data(), pivots.data()) == 0;
  for (int& pivot : pivot_of_) {
    if (pivot >= 0) pivot = pivots[pivot];
  }
  work_.reserve(side + factors_.maximumPivots() + 1);
  duals_.reserve(side + factors_.maximumPivots() + 1);
}

bool SparseBasis::express(std::span<const Term> form, std::span<double> slopes) {
  if (!sound_) return false;
  std::fill_n(slopes.begin(), model_.variables(), 0);
  double largest = 0;
  for (const Term& term : form) {
    slopes[term.column] = term.coefficient;
    largest = std::max(largest, std::abs(term.coefficient));
    if (pivot_of_[term.column] >= 0 && term.coefficient != 0) duals_.insert(pivot_of_[term.column], term.coefficient);
  }
  if (duals_.getNumElements() == 0) return true;
  factors_.updateColumnTranspose(&work_, &duals_);
  for (int k = 0; k < duals_.getNumElements(); ++k) {
    const int row = tight_rows_[duals_.getIndices()[k]];
    const double dual = duals_[duals_.getIndices()[k]];
    slopes[model_.columns() + row] = dual;
    for (const Term& term : model_.rows[row]->terms) slopes[term.column] -= dual * term.coefficient;
  }
  duals_.clear();
  for (int column = 0; column < model_.columns(); ++column) {
    if (pivot_of_[column] < 0) continue;
    if (std::abs(slopes[column]) > tolerance::dual_feasibility * largest) return false;
    slopes[column] = 0;
  }
  return true;
}

}  // namespace mlv
