#pragma once

#include "runtime/second_stage/scenario_view.hpp"

namespace mlv {

/// The bounds that the first stage puts on single columns of the second. An LP takes them as bounds, and so has fewer
/// rows and a stronger relaxation. Variables are numbered as in ScenarioView.
struct VariableBounds {
  /// A row with one second-stage term, such as  output <= capacity.
  struct BoundRow {
    int variable = 0;
    double coefficient = 0;
  };

  /// An implied bound,  column <= most * open(x).  A row such as  sum ship <= capacity * open  shuts the column while
  /// an integer first-stage column is at one of its bounds, and `open` is the distance from that bound. Valid at
  /// integer first decisions, where it keeps an optimum of each scenario.
  struct ImpliedBound {
    int column = 0;
    int opener = 0;
    double shut_at = 0;
    double direction = 1;  ///< In which the opener opens.

    [[nodiscard]] double open(std::span<const double> first_stage) const {
      return std::max(0.0, direction * (first_stage[opener] - shut_at));
    }
  };

  /// The problem has one decider.
  VariableBounds(const Problem& problem, const SecondStage& core, Switches switches);

  [[nodiscard]] bool is_empty() const {
    return program.rows.size() + program.columns() == in_lp.size() && implied.empty();
  }

  /// The most that a column with an implied bound can take, or that any row can need of it where more costs more.
  /// `origin` stands at a first decision of zeros.
  [[nodiscard]] double most(int column, const ScenarioView& origin) const;

  LinearProgram program;                          ///< The core's, without the bound rows.
  std::vector<int> in_lp;                         ///< For each variable, its number there, or -1.
  std::vector<int> bounded_column;                ///< For each variable, the column that it bounds, or -1.
  std::vector<std::vector<BoundRow>> bound_rows;  ///< For each column.
  std::vector<bool> has_random_terms;             ///< For each variable.
  std::vector<ImpliedBound> implied;              ///< Sorted by column.

 private:
  std::vector<std::vector<Term>> columns_;  ///< Each term's `column` is a row's variable.
  std::vector<Interval> activities_;        ///< For each row, over both stages' bounds in all scenarios.
};

}  // namespace mlv
