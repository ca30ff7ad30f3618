#pragma once

#include "runtime/engine/simplex.hpp"

namespace mlv {

enum class Method {
  automatic,       ///< As the stop's engine says, and where that leaves it open, by the size of the LP.
  dense,           ///< The dense kernel, with the widest vectors that the processor has.
  dense_portable,  ///< The dense kernel, with the loops that every processor runs.
  coin,            ///< Clp, and Cbc for a MILP.
  highs,           ///< HiGHS, where the build has it.
};

/// An LP that is solved again and again as it is edited, each time from the last basis.
///
/// Its *variables* are the columns, and after them one for each row's activity, so that bounds, values and reduced
/// costs have one form for both. A row's reduced cost is its dual value.
class LpSolver {
 public:
  /// Bounds, basis and solution at one moment. It can be restored while the rows and costs are as they were then.
  class Snapshot {
   public:
    /// About how many numbers it holds.
    [[nodiscard]] long numbers() const { return 4 * std::ssize(state_.value) + (memory_ ? memory_->numbers() : 0); }

   private:
    friend class LpSolver;
    LpState state_;
    bool may_cross_ = false;
    std::unique_ptr<Simplex::Memory> memory_;
  };

  /// Ignores integrality.
  explicit LpSolver(LinearProgram program, const Stop& stop = {}, Method method = Method::automatic);
  LpSolver(const LpSolver&) = delete;
  LpSolver& operator=(const LpSolver&) = delete;

  [[nodiscard]] int columns() const { return model_.columns(); }
  [[nodiscard]] int rows() const { return static_cast<int>(model_.rows.size()); }
  [[nodiscard]] int variables() const { return model_.variables(); }
  [[nodiscard]] std::span<const Term> terms(int row) const { return model_.rows[row]->terms; }
  [[nodiscard]] std::span<const double> costs() const { return model_.cost; }
  [[nodiscard]] std::span<const double> lower() const { return model_.lower; }
  [[nodiscard]] std::span<const double> upper() const { return model_.upper; }
  [[nodiscard]] Interval bounds(int variable) const { return {model_.lower[variable], model_.upper[variable]}; }
  [[nodiscard]] bool is_dense() const { return method_ == Method::dense || method_ == Method::dense_portable; }
  /// The LP as it stands, with every column continuous.
  [[nodiscard]] LinearProgram program() const;

  void set_bounds(int variable, Interval bounds) {
    if (bounds == this->bounds(variable)) return;
    model_.lower[variable] = bounds.lower;
    model_.upper[variable] = bounds.upper;
    may_cross_ |= bounds.lower > bounds.upper;
    simplex_->bounds_changed(variable);
  }
  void set_costs(std::span<const double> costs);
  /// The row's terms must be sorted by column.
  void set_coefficient(int row, Term term);
  void add_row(SharedRow row);
  void add_row(Constraint row) { add_row(std::make_shared<const Constraint>(std::move(row))); }
  /// The rows are in rising order. The solution stays where all of them are basic.
  void remove_rows(std::span<const int> rows);

  /// Throws Stopped, or DiagnosticError where neither method can decide.
  LpStatus solve(const LpLimits& limits = {});

  [[nodiscard]] double objective() const { return model_.objective; }
  [[nodiscard]] std::span<const double> values() const { return model_.value; }
  [[nodiscard]] std::span<const double> point() const { return values().first(columns()); }
  [[nodiscard]] std::span<const double> reduced_costs() const { return model_.reduced_cost; }
  [[nodiscard]] long iterations() const { return model_.iterations; }
  /// How often the dense kernel or HiGHS doubted its answer and Clp gave it.
  [[nodiscard]] long hand_overs() const { return hand_overs_; }

  /// After `infeasible`: weights on the variables whose weighted sum is 0 at any point, yet positive within the bounds.
  /// Empty where the bounds of one variable cross.
  [[nodiscard]] std::vector<double> infeasibility_proof();

  /// After `optimal`: the slope of a form over the columns along each non-basic variable, and 0 for the basic ones.
  /// For a single column, that is its row of the tableau. Returns false where the basis is too ill-conditioned.
  [[nodiscard]] bool express(std::span<const Term> form, std::span<double> slopes) {
    return simplex_->express(form, slopes);
  }

  [[nodiscard]] const Basis& basis() const { return model_.place; }
  /// Any basis of the right length will do: one that is singular or has the wrong count is repaired.
  void set_basis(const Basis& basis);
  void save(Snapshot& snapshot);
  void restore(const Snapshot& snapshot);

 private:
  [[nodiscard]] bool bounds_cross();
  [[nodiscard]] std::optional<LpStatus> start_large(const LpLimits& limits);
  [[nodiscard]] std::optional<LpStatus> solve_by(std::unique_ptr<Simplex> stand_in, const LpLimits& limits);

  LpModel model_;
  Stop stop_;
  Method method_;
  std::unique_ptr<Simplex> simplex_;
  std::unique_ptr<Simplex> stand_in_;  ///< Where another method found the LP infeasible in its place.
  bool may_choose_ = false;            ///< Whether the first solve is still to come, with no method prescribed.
  bool may_cross_ = true;
  long hand_overs_ = 0;
};

/// The method that the stop's engine prescribes in place of `automatic`, if any. Throws DiagnosticError for an engine
/// that was not built.
[[nodiscard]] Method method_under(const Stop& stop, Method wanted = Method::automatic);

/// Whether the dense kernel is the quicker method for an LP of this shape.
[[nodiscard]] bool suits_dense_kernel(const LinearProgram& program);

}  // namespace mlv
