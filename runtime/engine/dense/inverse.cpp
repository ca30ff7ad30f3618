#include "runtime/engine/dense/inverse.hpp"

#include <algorithm>

#include "runtime/engine/erase_at.hpp"

namespace mlv {

void Inverse::reset(int columns, int variables) {
  first_row_ = columns;
  columns_.clear();
  rows_.clear();
  position_.assign(variables, -1);
}

void Inverse::remove_slack_rows(std::span<const int> rows) {
  erase_at(position_, rows, first_row_);
  for (int variable = first_row_ + rows.front(); variable < std::ssize(position_); ++variable) {
    if (position_[variable] >= 0) rows_[position_[variable]] = variable;
  }
}

void Inverse::reserve(int wanted) {
  if (wanted <= stride_) return;
  const int stride = (wanted + wanted / 4 + 7) / 8 * 8 + 4;  // Never a power of two, at which columns collide in cache.
  std::vector<double> entries(static_cast<std::size_t>(stride) * stride);
  for (int p = 0; p < side(); ++p) std::copy_n(row(p), side(), &entries[static_cast<std::size_t>(p) * stride]);
  entries_ = std::move(entries);
  stride_ = stride;
}

void Inverse::assign(const Inverse& other) {
  reserve(other.side());
  first_row_ = other.first_row_;
  columns_ = other.columns_;
  rows_ = other.rows_;
  position_ = other.position_;
  for (int p = 0; p < side(); ++p) std::copy_n(other.row(p), side(), &at(p, 0));
}

void Inverse::apply(const Loops& loops, const double* moves, double* out) const {
  const int size = side();
  if (std::count_if(moves, moves + size, [](double move) { return move != 0; }) * 4 > size) {
    loops.multiply(out, entries_.data(), stride_, size, moves);
    return;
  }
  std::fill_n(out, size, 0);
  for (int q = 0; q < size; ++q) {
    if (moves[q] == 0) continue;
    for (int p = 0; p < size; ++p) out[p] += row(p)[q] * moves[q];
  }
}

void Inverse::shrink(int p, int q) {
  const int last = side() - 1;
  if (p != last) {
    std::copy_n(row(last), side(), &at(p, 0));
    columns_[p] = columns_[last];
    position_[columns_[p]] = p;
  }
  if (q != last) {
    for (int i = 0; i < last; ++i) at(i, q) = at(i, last);
    rows_[q] = rows_[last];
    position_[rows_[q]] = q;
  }
  columns_.pop_back();
  rows_.pop_back();
}

void Inverse::exchange(const Loops& loops, int leaving, int entering, double* column, const double* slopes,
                       double pivot) {
  const int size = side();
  const bool column_leaves = leaving < first_row_;
  const bool column_enters = entering < first_row_;
  const double reciprocal = 1 / pivot;
  for (int p = 0; p < size; ++p) column[p] *= -reciprocal;
  loops.add_outer_product(entries_.data(), stride_, size, column, slopes);

  const int p = column_leaves ? position_[leaving] : size;
  const int q = column_enters ? size : position_[entering];
  position_[leaving] = position_[entering] = -1;
  if (column_leaves && !column_enters) {
    shrink(p, q);
    return;
  }
  if (!column_leaves && column_enters) {
    reserve(size + 1);
    columns_.push_back(0);
    rows_.push_back(0);
    at(p, q) = reciprocal;
  }
  if (column_enters) {
    for (int j = 0; j < size; ++j) at(p, j) = -slopes[j] * reciprocal;
    columns_[p] = entering;
    position_[entering] = p;
  }
  if (!column_leaves) {
    for (int i = 0; i < size; ++i) at(i, q) = -column[i];
    rows_[q] = leaving;
    position_[leaving] = q;
  }
}

}  // namespace mlv
