#include "runtime/engine/dense/inverse.hpp"

#include <algorithm>
#include <bit>

#include "runtime/engine/erase_at.hpp"

namespace mlv {
namespace {

constexpr int always_dense = 16;
constexpr int scatter_cost = 6;  ///< Numbers that a vector loop does in the time of one scattered one.

}  // namespace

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
  const int words = (stride + 63) / 64;
  std::vector<std::uint64_t> patterns(static_cast<std::size_t>(stride) * words);
  for (int q = 0; q < side(); ++q) std::copy_n(pattern(q), words_, &patterns[static_cast<std::size_t>(q) * words]);
  entries_ = std::move(entries);
  pattern_ = std::move(patterns);
  words_ = words;
  column_pattern_.resize(words);
  nonzeros_.resize(stride);
  stride_ = stride;
}

/// Visits the entries that may be non-zero, column by column.
template <typename Visit>
void Inverse::for_each_marked(Visit visit) {
  for (int q = 0; q < side(); ++q) {
    for (int word = 0; 64 * word < side(); ++word) {
      for (std::uint64_t bits = pattern(q)[word]; bits != 0; bits &= bits - 1) {
        const int p = 64 * word + std::countr_zero(bits);
        if (p < side()) visit(p, q);
      }
    }
  }
}

void Inverse::save(const Loops& loops, Copy& copy) {
  const int words = (side() + 63) / 64;
  copy.columns = columns_;
  copy.rows = rows_;
  copy.is_sparse = side() > 64 && loops.count_bits(pattern_.data(), side() * words_) * scatter_cost < side() * side();
  copy.entries.clear();
  if (copy.is_sparse) {
    for_each_marked([&](int p, int q) { copy.entries.push_back(at(p, q)); });
  } else {
    for (int p = 0; p < side(); ++p) copy.entries.insert(copy.entries.end(), row(p), row(p) + side());
  }
  copy.pattern.resize(static_cast<std::size_t>(side()) * words);
  for (int q = 0; q < side(); ++q) {
    for (int word = 0; word < words; ++word) copy.pattern[q * words + word] = pattern(q)[word];
  }
}

void Inverse::restore(const Copy& copy) {
  const int before = side();
  const int size = static_cast<int>(copy.columns.size());
  const int words = (size + 63) / 64;
  reserve(size);
  if (copy.is_sparse) {
    for_each_marked([&](int p, int q) { at(p, q) = 0; });
    for (int p = 0; p < size && size > before; ++p) std::fill(&at(p, p < before ? before : 0), &at(p, 0) + size, 0);
  }
  for (int p = 0; p < before; ++p) position_[columns_[p]] = position_[rows_[p]] = -1;
  columns_ = copy.columns;
  rows_ = copy.rows;
  for (int p = 0; p < size; ++p) {
    position_[columns_[p]] = position_[rows_[p]] = p;
    for (int word = 0; word < words; ++word) pattern(p)[word] = copy.pattern[p * words + word];
    if (!copy.is_sparse) std::copy_n(&copy.entries[static_cast<std::size_t>(p) * size], size, &at(p, 0));
  }
  auto next = copy.entries.begin();
  if (copy.is_sparse) for_each_marked([&](int p, int q) { at(p, q) = *next++; });
}

void Inverse::apply(const Loops& loops, const double* moves, double* out) {
  const int size = side();
  const int words = (size + 63) / 64;
  const int count = size <= always_dense ? 0 : loops.nonzeros(nonzeros_.data(), size, moves);
  long work = 0;
  for (int k = 0; k < count; ++k) {
    std::uint64_t* bits = pattern(nonzeros_[k]);
    if (size % 64 != 0) bits[words - 1] &= (std::uint64_t{1} << (size % 64)) - 1;
    work += loops.count_bits(bits, words) + 4;
  }
  if (size <= always_dense || work * scatter_cost > static_cast<long>(size) * size) {
    loops.multiply(out, entries_.data(), stride_, size, moves);
    return;
  }
  std::fill_n(out, size, 0);
  for (int k = 0; k < count; ++k) {
    const int q = nonzeros_[k];
    for (int word = 0; word < words; ++word) {
      std::uint64_t zeros = 0;
      for (std::uint64_t bits = pattern(q)[word]; bits != 0; bits &= bits - 1) {
        const int p = 64 * word + std::countr_zero(bits);
        out[p] += at(p, q) * moves[q];
        zeros |= at(p, q) == 0 ? bits & (~bits + 1) : 0;
      }
      pattern(q)[word] &= ~zeros;
    }
  }
}

/// Also leaves the pattern of `column` in column_pattern_.
void Inverse::add_outer_product(const Loops& loops, const double* column, const double* slopes) {
  const int size = side();
  const int words = (size + 63) / 64;
  std::ranges::fill(column_pattern_, 0);
  for (int k = loops.nonzeros(nonzeros_.data(), size, column); k-- > 0;)
    column_pattern_[nonzeros_[k] / 64] |= std::uint64_t{1} << (nonzeros_[k] % 64);
  slope_count_ = loops.nonzeros(nonzeros_.data(), size, slopes);
  for (int k = 0; k < slope_count_; ++k) {
    for (int word = 0; word < words; ++word) pattern(nonzeros_[k])[word] |= column_pattern_[word];
  }
  if (slope_count_ * scatter_cost > size) {
    loops.add_outer_product(entries_.data(), stride_, size, column, slopes);
    return;
  }
  for (int word = 0; word < words; ++word) {
    for (std::uint64_t bits = column_pattern_[word]; bits != 0; bits &= bits - 1) {
      const int p = 64 * word + std::countr_zero(bits);
      for (int k = 0; k < slope_count_; ++k) at(p, nonzeros_[k]) += column[p] * slopes[nonzeros_[k]];
    }
  }
}

void Inverse::shrink(const Loops& loops, int p, int q) {
  const int last = side() - 1;
  if (p != last) {
    std::copy_n(row(last), side(), &at(p, 0));
    for (int k = loops.nonzeros(nonzeros_.data(), side(), row(p)); k-- > 0;) mark(p, nonzeros_[k]);
    columns_[p] = columns_[last];
    position_[columns_[p]] = p;
  }
  if (q != last) {
    for (int i = 0; i < last; ++i) at(i, q) = at(i, last);
    std::copy_n(pattern(last), words_, pattern(q));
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
  reserve(size + 1);
  add_outer_product(loops, column, slopes);

  const int p = column_leaves ? position_[leaving] : size;
  const int q = column_enters ? size : position_[entering];
  position_[leaving] = position_[entering] = -1;
  if (column_leaves && !column_enters) {
    shrink(loops, p, q);
    return;
  }
  if (!column_leaves && column_enters) {
    columns_.push_back(0);
    rows_.push_back(0);
    at(p, q) = reciprocal;
  }
  if (column_enters) {
    for (int j = 0; j < size; ++j) at(p, j) = -slopes[j] * reciprocal;
    for (int k = 0; k < slope_count_; ++k) mark(p, nonzeros_[k]);
    columns_[p] = entering;
    position_[entering] = p;
  }
  if (!column_leaves) {
    for (int i = 0; i < size; ++i) at(i, q) = -column[i];
    std::ranges::copy(column_pattern_, pattern(q));
    if (column_enters) mark(p, q);
    rows_[q] = leaving;
    position_[leaving] = q;
  }
}

}  // namespace mlv
