#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "runtime/engine/dense/loops.hpp"

namespace mlv {

/// The dense inverse of the square that a basis cuts from the matrix: its tight rows by its basic columns.
///
/// Entry (p, q) is the slope of basic column p along tight row q. Slack rows take no part, so a pivot costs the square
/// of the number of *tight* rows, and a cut costs nothing here until it binds. A bit for each entry that may be
/// non-zero lets a sparse inverse be read by column without touching the rest.
class Inverse {
 public:
  /// The part in use: whole rows, or where few entries are non-zero, just those.
  struct Copy {
    std::vector<int> columns;
    std::vector<int> rows;
    std::vector<std::uint64_t> pattern;
    std::vector<double> entries;
    bool is_sparse = false;
  };

  [[nodiscard]] int side() const { return static_cast<int>(columns_.size()); }
  /// The variable of each basic column and of each tight row.
  [[nodiscard]] std::span<const int> basic_columns() const { return columns_; }
  [[nodiscard]] std::span<const int> tight_rows() const { return rows_; }
  /// Where a variable stands in one of those two lists, or -1.
  [[nodiscard]] int position(int variable) const { return position_[variable]; }
  [[nodiscard]] const double* row(int p) const { return &entries_[static_cast<std::size_t>(p) * stride_]; }

  /// Starts from the basis in which every row is slack.
  void reset(int columns, int variables);
  void add_slack_row() { position_.push_back(-1); }
  /// The rows are in rising order.
  void remove_slack_rows(std::span<const int> rows);
  void save(const Loops& loops, Copy& copy);
  void restore(const Copy& copy);

  /// out[p] = the change of each basic column where each tight row changes by moves[q].
  void apply(const Loops& loops, const double* moves, double* out);

  /// One pivot. `column` holds the slopes of the basic columns along the entering variable, and is used up; `slopes`
  /// holds those of the leaving variable along the tight rows; `pivot` is the slope of the one along the other.
  void exchange(const Loops& loops, int leaving, int entering, double* column, const double* slopes, double pivot);

 private:
  [[nodiscard]] double& at(int p, int q) { return entries_[static_cast<std::size_t>(p) * stride_ + q]; }
  [[nodiscard]] std::uint64_t* pattern(int q) { return &pattern_[static_cast<std::size_t>(q) * words_]; }
  void mark(int p, int q) { pattern(q)[p / 64] |= std::uint64_t{1} << (p % 64); }
  template <typename Visit>
  void for_each_marked(Visit visit);
  void add_outer_product(const Loops& loops, const double* column, const double* slopes);
  void reserve(int wanted);
  void shrink(const Loops& loops, int p, int q);

  int first_row_ = 0;  ///< The variable of row 0.
  int stride_ = 0;
  int words_ = 0;
  std::vector<double> entries_;
  std::vector<std::uint64_t>
      pattern_;  ///< For each column, the rows that may be non-zero; bits past the side are stale.
  std::vector<std::uint64_t> column_pattern_;
  std::vector<int> nonzeros_;
  int slope_count_ = 0;  ///< How many of nonzeros_ the last outer product listed.
  std::vector<int> columns_;
  std::vector<int> rows_;
  std::vector<int> position_;
};

}  // namespace mlv
