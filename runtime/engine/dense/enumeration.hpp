#pragma once

#include <functional>

#include "runtime/engine/lp_solver.hpp"

namespace mlv {

/// Implicit enumeration (after Balas) of the binary points at or below a ceiling, without an LP at each node.
///
/// Each row "exactly one of these" is a choice, and so is each other binary column. Every side of every other row, the
/// objective, and the budget that the ceiling leaves for reduced costs become capacities, of which an option uses what
/// it takes over the least in its choice. A node costs a thousandth of an LP's, which wins on knapsacks and exact fits,
/// where the LP's bound is flat.
class Enumeration {
 public:
  /// Takes the integer columns' values, and returns whether to go on. It is the judge of continuous columns, which the
  /// capacities only allow for by their ranges.
  using Visitor = std::function<bool(std::span<const double> point)>;

  /// From the LP's optimum.
  Enumeration(const LpSolver& lp, std::span<const char> integer, double ceiling);

  /// False where an integer column has more than two values, or there are too many rows.
  [[nodiscard]] bool applies() const { return applies_; }

  /// Returns whether it visited every point before the visitor or `effort`, which counts numbers read, stopped it.
  [[nodiscard]] bool run(long& effort, const Visitor& visit);

 private:
  /// The columns of which one rises above its lower bound; -1 stands for none.
  using Choice = std::vector<int>;

  void narrow_by_reduced_costs(const LpSolver& lp, std::span<const char> integer, double room);
  void find_choices(const LpSolver& lp, std::span<const char> integer);
  void add_capacity(std::span<const Term> terms, double sign, double limit);
  [[nodiscard]] bool drop_unfit_options();
  void lay_out(const LpSolver& lp);

  std::vector<Interval> bounds_;
  std::vector<Choice> choices_;
  std::vector<bool> is_option_;
  std::vector<bool> is_choice_row_;
  std::vector<std::vector<double>> uses_;  ///< For each capacity, by column.
  std::vector<double> rooms_;
  bool applies_ = true;
  bool is_empty_ = false;

  // The search's own layout: choices in order, each option with its uses side by side.
  std::vector<int> first_option_;
  std::vector<int> option_columns_;
  std::vector<float> option_uses_;
  std::size_t width_ = 0;
};

}  // namespace mlv
