// The dense kernel's linear algebra: rows and columns of the tableau on demand, and changes of basis.

#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/engine/dense/dense_simplex.hpp"
#include "runtime/engine/dense/kernel_tolerances.hpp"

namespace mlv {

/// tight_slopes_ = the slopes of a form over the columns along the tight rows.
void DenseSimplex::compute_tight_slopes(const double* form) {
  const std::span<const int> basics = inverse_.basic_columns();
  vectors_.clear();
  for (int p = 0; p < inverse_.side(); ++p) {
    if (form[basics[p]] != 0) vectors_.push_back({inverse_.row(p), form[basics[p]]});
  }
  std::fill_n(tight_slopes_.begin(), inverse_.side(), 0);
  loops_.combine(tight_slopes_.data(), inverse_.side(), vectors_.data(), static_cast<int>(vectors_.size()));
}

/// Rewrites a form over the columns, of that unit, as one over the non-basic variables.
void DenseSimplex::eliminate_basics(double* form, double unit) {
  compute_tight_slopes(form);
  subtract_tight_rows(form, unit);
}

void DenseSimplex::subtract_tight_rows(double* form, double unit) {
  const int side = inverse_.side();
  const std::span<const int> basics = inverse_.basic_columns();
  const std::span<const int> tight = inverse_.tight_rows();
  std::fill(form + columns_, form + model_.variables(), 0);
  lines_.clear();
  for (const int q : nonzeros(tight_slopes_.data(), side)) {
    if (std::abs(tight_slopes_[q]) * unit_[tight[q]] <= kernel_tolerance::zero * unit) {
      tight_slopes_[q] = 0;
    } else {
      form[tight[q]] = tight_slopes_[q];
      lines_.push_back({tight[q] - columns_, -tight_slopes_[q]});
    }
  }
  matrix_.add_rows(lines_, form);
  for (const int column : basics) form[column] = 0;
}

/// row_ = the slopes of a basic variable along the non-basic ones.
void DenseSimplex::compute_row(int variable) {
  std::fill_n(row_.begin(), columns_, 0);
  if (variable < columns_) {
    std::copy_n(inverse_.row(inverse_.position(variable)), inverse_.side(), tight_slopes_.begin());
  } else {
    const Term own{variable - columns_, 1};
    matrix_.add_rows({&own, 1}, row_.data());
    compute_tight_slopes(row_.data());
  }
  subtract_tight_rows(row_.data(), unit_[variable]);
}

/// out = the change of each basic column and of each row where some non-basic variables move and the others stay.
/// The entries of non-basic columns are left as they were, but for those that move.
void DenseSimplex::follow(std::span<const Term> moves, double* out) {
  const int side = inverse_.side();
  const std::span<const int> basics = inverse_.basic_columns();
  const std::span<const int> tight = inverse_.tight_rows();
  std::fill(out + columns_, out + model_.variables(), 0);
  std::fill_n(tight_moves_.begin(), side, 0);
  lines_.clear();
  for (const Term& move : moves) {
    if (move.column < columns_) {
      lines_.push_back(move);
    } else {
      tight_moves_[inverse_.position(move.column)] = move.coefficient;
    }
  }
  matrix_.add_columns(lines_, out + columns_);
  for (int q = 0; q < side && !lines_.empty(); ++q) tight_moves_[q] -= out[tight[q]];
  inverse_.apply(loops_, tight_moves_.data(), basic_moves_.data());
  const double least =
      moves.size() == 1 ? kernel_tolerance::zero * std::abs(moves[0].coefficient) / unit_[moves[0].column] : 0;
  lines_.clear();
  for (const int p : nonzeros(basic_moves_.data(), side)) {
    if (std::abs(basic_moves_[p]) > least * unit_[basics[p]]) {
      lines_.push_back({basics[p], basic_moves_[p]});
    } else {
      basic_moves_[p] = 0;
    }
  }
  for (int p = 0; p < side; ++p) out[basics[p]] = basic_moves_[p];
  matrix_.add_columns(lines_, out + columns_);
  for (const int row : tight) out[row] = 0;
  for (const Term& move : moves) out[move.column] = move.coefficient;
}

/// Adds a multiple of what `follow` gave to the values of the basic columns and the rows.
void DenseSimplex::move_basics(const double* change, double factor) {
  for (const int column : inverse_.basic_columns()) model_.value[column] += factor * change[column];
  const Weighted rows{change + columns_, factor};
  loops_.combine(model_.value.data() + columns_, model_.variables() - columns_, &rows, 1);
}

/// column_ = the slopes of the basic variables along a non-basic one.
void DenseSimplex::compute_column(int variable) {
  const Term move{variable, 1};
  follow({&move, 1}, column_.data());
}

/// Needs column_ for the entering variable and tight_slopes_ for the leaving one.
void DenseSimplex::update_inverse(int leaving, int entering, double pivot) {
  const std::span<const int> basics = inverse_.basic_columns();
  for (int p = 0; p < inverse_.side(); ++p) basic_moves_[p] = column_[basics[p]];
  inverse_.exchange(loops_, leaving, entering, basic_moves_.data(), tight_slopes_.data(), pivot);
}

/// Builds the inverse by pivoting the basic columns in one by one, each on the largest entry among the rows that are
/// to be tight. A column with no such entry leaves the basis, and a row left over joins it.
void DenseSimplex::invert() {
  inverse_.reset(columns_, model_.variables());
  int waiting = 0;
  for (int row = columns_; row < model_.variables(); ++row) {
    if (model_.place[row] != Place::basic) selected_[waiting++] = row;
  }
  for (int column = 0; column < columns_; ++column) {
    if (model_.place[column] != Place::basic) continue;
    compute_column(column);
    int best = -1;
    double largest = kernel_tolerance::singularity / unit_[column];
    for (int k = 0; k < waiting; ++k) {
      if (std::abs(column_[selected_[k]]) <= largest * unit_[selected_[k]]) continue;
      largest = std::abs(column_[selected_[k]]) / unit_[selected_[k]];
      best = k;
    }
    if (best < 0) {
      model_.place[column] = Place::lower;
      continue;
    }
    const int row = std::exchange(selected_[best], selected_[waiting - 1]);
    --waiting;
    vectors_.clear();
    for (const Term& term : model_.rows[row - columns_]->terms) {
      const int p = inverse_.position(term.column);
      if (p >= 0) vectors_.push_back({inverse_.row(p), term.coefficient});
    }
    std::fill_n(tight_slopes_.begin(), inverse_.side(), 0);
    loops_.combine(tight_slopes_.data(), inverse_.side(), vectors_.data(), static_cast<int>(vectors_.size()));
    update_inverse(row, column, column_[row]);
  }
  for (int k = 0; k < waiting; ++k) model_.place[selected_[k]] = Place::basic;
  for (int variable = 0; variable < model_.variables(); ++variable) {
    state_.direction[variable] = 0;
    state_.weight[variable] = unit_[variable] * unit_[variable];
  }
  state_.updates = 0;
  state_.unchecked = std::max(state_.unchecked, inverse_.side());
  state_.inverse_stale = false;
  state_.duals_stale = state_.values_stale = true;
}

/// The pivot is computed twice, in its row and in its column. Where the two differ, the inverse has drifted.
bool DenseSimplex::pivot_is_sound(int leaving, int entering) {
  const double natural = std::abs(row_[entering]) * unit_[entering] / unit_[leaving];
  const double difference = std::abs(row_[entering] - column_[leaving]) / std::abs(row_[entering]);
  if (natural < kernel_tolerance::small_pivot) state_.unchecked += 8;
  if (state_.updates == 0) return difference < kernel_tolerance::fresh_drift;
  return difference < kernel_tolerance::drift && natural > kernel_tolerance::doubtful_pivot &&
         state_.updates < 200 + 2 * inverse_.side();
}

/// The pivot itself, from row_ and column_: the leaving variable goes to that place.
void DenseSimplex::exchange(int leaving, int entering, Place place) {
  const double pivot = row_[entering];
  const double target = place == Place::lower ? model_.lower[leaving] : model_.upper[leaving];
  const double step = (target - model_.value[leaving]) / pivot;
  const Weighted dual_step{row_.data(), -model_.reduced_cost[entering] / pivot};
  model_.objective += model_.reduced_cost[entering] * step;
  move_basics(column_.data(), step);
  if (entering < columns_) model_.value[entering] += step;
  if (dual_step.weight != 0) loops_.combine(model_.reduced_cost.data(), model_.variables(), &dual_step, 1);
  model_.reduced_cost[entering] = 0;
  model_.reduced_cost[leaving] = -dual_step.weight;
  update_inverse(leaving, entering, pivot);
  stand_at(leaving, place);
  model_.place[entering] = Place::basic;
  state_.direction[entering] = 0;
  ++state_.updates;
  state_.unchecked += std::abs(step) > kernel_tolerance::long_step * unit_[entering] ? 8 : 1;
}

}  // namespace mlv
