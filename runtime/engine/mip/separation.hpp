#pragma once

#include <array>

#include "runtime/engine/lp_solver.hpp"

/// Cuts for the optimum at which a MILP's relaxation stands. Each has only an upper side, and holds at every point that
/// meets the LP's rows and bounds and is whole in the integer columns.
namespace mlv::mip {

/// column <= slope * binary + constant, or >= for a lower bound.
struct VariableBound {
  int binary = -1;
  double slope = 0;
  double constant = 0;
};

/// A sum with few non-zero entries among many.
class SparseSum {
 public:
  explicit SparseSum(int length) : value_(length), size_(length) {}

  void add(int index, double amount);
  void add(std::span<const Term> terms, double factor);
  /// What cancels counts as 0.
  [[nodiscard]] double operator[](int index) const;
  [[nodiscard]] std::vector<Term> terms() const;
  void clear();

 private:
  std::vector<double> value_;
  std::vector<double> size_;
  std::vector<int> used_;
};

/// What the cut families share in one round.
class Separation {
 public:
  /// Of the LP's rows, the first `model_rows` are the MILP's own, and the others are cuts.
  Separation(LpSolver& relaxation, std::span<const char> integer, int model_rows, const Stop& clock);

  [[nodiscard]] bool is_integer(int variable) const { return variable < lp.columns() && integer_[variable] != 0; }
  [[nodiscard]] bool is_binary(int variable) const {
    return is_integer(variable) && lp.bounds(variable) == Interval{0, 1};
  }
  [[nodiscard]] double value(int variable) const { return lp.values()[variable]; }
  [[nodiscard]] double value(const VariableBound& bound) const;
  /// A continuous column's variable bound that is tightest at the point; without a binary where it has none.
  [[nodiscard]] const VariableBound& variable_bound(int column, bool is_upper) const {
    return variable_bounds_[column][is_upper ? 1 : 0];
  }
  /// The MILP's tight rows, but for variable bounds.
  [[nodiscard]] std::span<const int> tight_rows() const { return tight_rows_; }
  /// Those that hold a continuous column, each with its coefficient there.
  [[nodiscard]] std::span<const Term> tight_rows_of(int column) const { return tight_rows_of_[column]; }

  /// Keeps  terms <= side  if it is violated and its numbers can be trusted; returns whether it did. `size` is that of
  /// the numbers that the side was computed from.
  bool add_cut(std::vector<Term> terms, double side, double size);

  /// The deepest cuts, without those that are almost parallel to a deeper one.
  [[nodiscard]] std::vector<Constraint> best_cuts(std::size_t most);

  LpSolver& lp;
  const Stop& stop;

 private:
  struct Cut {
    Constraint row;
    double norm = 0;
    double depth = 0;
  };

  bool note_variable_bound(int row);

  std::span<const char> integer_;
  std::vector<std::array<VariableBound, 2>> variable_bounds_;
  std::vector<int> tight_rows_;
  std::vector<std::vector<Term>> tight_rows_of_;
  std::vector<Cut> cuts_;
};

/// Complemented mixed-integer rounding cuts (Marchand and Wolsey) from sums of a few tight rows, with variable bounds
/// put in. On a single-node flow set they are flow cover cuts.
void separate_aggregated_mir(Separation& separation);

/// Gomory's mixed-integer cuts, as rounding cuts from the sums of rows that the tableau gives. The sums are computed
/// afresh, so an error in the tableau only weakens a cut.
void separate_gomory(Separation& separation);

/// Path inequalities (Van Roy and Wolsey), which for lot sizing are the (l, S) inequalities.
void separate_paths(Separation& separation);

/// Implied bound cuts: where propagation finds x <= u0 at z = 0 and x <= u1 at z = 1,  x <= u0 + (u1 - u0) z.
void separate_implied_bounds(Separation& separation, const LinearProgram& program);

}  // namespace mlv::mip
