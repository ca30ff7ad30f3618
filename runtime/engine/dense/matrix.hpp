#pragma once

#include "runtime/engine/dense/loops.hpp"
#include "runtime/engine/simplex.hpp"

namespace mlv {

/// An LP's coefficients, arranged for sums of a few rows or a few columns.
///
/// The rows that the LP started with are held both ways, each line dense or sparse as its fill suggests. Rows added
/// later are cuts, which come and go and are mostly dense: they are held once, as dense rows.
class Matrix {
 public:
  Matrix(const LpModel& model, const Loops& loops);

  /// Sorts all of the model's rows in afresh, as rows that it started with.
  void rebuild();
  void set(int row, Term term);
  void add_cut(std::span<const Term> terms);
  [[nodiscard]] bool is_cut(int row) const { return row >= static_cast<int>(rows_.size()); }
  /// The rows are cuts, in rising order.
  void remove_cuts(std::span<const int> rows);

  /// out[column] += the weighted sum of rows. Each term's `column` names a row.
  void add_rows(std::span<const Term> weights, double* out);
  /// out[row] += the weighted sum of columns.
  void add_columns(std::span<const Term> weights, double* out);

 private:
  /// One of the two is empty.
  struct Line {
    std::vector<Term> entries;
    std::vector<double> numbers;
  };

  static void settle(Line& line, int length);
  void gather(const Line& line, double weight, double* out);

  const LpModel& model_;
  const Loops& loops_;
  std::vector<Line> rows_;
  std::vector<Line> columns_;
  std::vector<std::vector<double>> cuts_;
  std::vector<std::vector<double>> spare_cuts_;
  std::vector<Weighted> dense_lines_;
};

}  // namespace mlv
