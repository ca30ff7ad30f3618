#pragma once

#include "runtime/engine/lp_solver.hpp"
#include "runtime/second_stage/variable_bounds.hpp"

namespace mlv {

/// Duals, or the weights of a proof of infeasibility, for the variables of a ScenarioView and for the implied bounds.
struct Multipliers {
  std::span<const double> weights;
  std::vector<Term> implied_slopes;  ///< Over the first stage.
  double implied_sum = 0;            ///< Of the weighted implied bounds, at the first decision.
};

/// A scenario's LP, in which variable bounds are bounds on columns. It hands a column's reduced cost back to whichever
/// row or implied bound is the tightest.
class ScenarioLp {
 public:
  ScenarioLp(const VariableBounds& structure, const Stop& stop);

  [[nodiscard]] LpSolver& lp() { return lp_; }

  void set_coefficient(int row, Term term);
  /// Takes the implied bounds of a scenario at a first decision, or none where that is empty. Returns whether there
  /// are any, in which case `set_all` must follow.
  bool set_implied_bounds(const ScenarioView& origin, std::span<const double> first_stage);
  void set_all(std::span<const Interval> bounds);
  void set_some(std::span<const Interval> bounds, std::span<const int> moved);

  /// After `optimal`. It holds until the next call.
  [[nodiscard]] const Multipliers& duals() { return spread(lp_.reduced_costs()); }
  /// After `infeasible`. `take` gets up to `max_proofs`: from columns whose bounds cross, or from the parts of the
  /// LP's proof. A proof without weights holds at every first decision.
  void prove_infeasible(int max_proofs, const std::function<void(const Multipliers&)>& take);

 private:
  /// Where a bound of a column comes from.
  struct Origin {
    int variable = -1;  ///< A bound row, or -1.
    int implied = -1;   ///< Or else an implied bound, or -1 for the column's own.
    double coefficient = 1;
  };

  void set_column(int column, std::span<const Interval> bounds);
  void hand_back(int column, double weight);
  const Multipliers& spread(std::span<const double> weights);
  void clear_multipliers();

  const VariableBounds& structure_;
  LpSolver lp_;
  std::vector<std::array<Origin, 2>> origins_;  ///< For each column, of its lower and its upper bound.
  std::vector<int> tightest_implied_;           ///< For each column, or -1.
  std::vector<double> most_;                    ///< For each implied bound.
  std::vector<double> open_;
  std::vector<double> weights_;
  Multipliers multipliers_;
};

}  // namespace mlv
