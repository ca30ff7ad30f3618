#pragma once

#include <span>
#include <vector>

#include "mlv/problem.hpp"

namespace mlv {

/// lower <= terms <= upper, with each column at most once.
struct Constraint {
  std::vector<Term> terms;
  double lower = -infinity;
  double upper = infinity;
};

struct Interval {
  double lower = -infinity;
  double upper = infinity;
  bool operator==(const Interval&) const = default;
};

/// An LP or MILP to minimise.
struct LinearProgram {
  std::vector<double> cost;
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<char> integer;
  std::vector<Constraint> rows;

  [[nodiscard]] int columns() const { return static_cast<int>(cost.size()); }
  [[nodiscard]] long nonzeros() const;
  /// Returns the new column. An integer column's bounds are rounded inwards.
  int add_column(Interval bounds, double column_cost, bool is_integer = false);
  /// Returns the new row.
  int add_row(Constraint row);
};

/// The integers within an interval, as an interval.
[[nodiscard]] Interval rounded_inwards(Interval bounds);

/// The least and the greatest value of the terms within column bounds.
[[nodiscard]] Interval range_of(std::span<const Term> terms, std::span<const double> lower,
                                std::span<const double> upper);

/// Whether the terms lie within the bounds at a point, up to a tolerance relative to 1 or to their largest product.
/// A whole value has no error to allow for, so a big M on an integer widens no tolerance.
[[nodiscard]] bool holds(std::span<const Term> terms, Interval bounds, std::span<const double> point, double relative);

/// For each row, the size below which its dual value is a rounding error of the costs.
[[nodiscard]] std::vector<double> least_duals(const LinearProgram& program);

/// The directions in which a program's points can move for ever, cut down to the unit box.
[[nodiscard]] LinearProgram recession_cone(LinearProgram program);

/// The non-zero entries of a vector.
[[nodiscard]] std::vector<Term> sparse(std::span<const double> values);

}  // namespace mlv
