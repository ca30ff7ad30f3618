#pragma once

#include <algorithm>
#include <random>

#include "runtime/engine/lp_solver.hpp"

namespace mlv {

/// A tabu search over choices, after the ones for generalised assignment (Laguna, Kelly, González-Velarde and Glover).
///
/// It applies where rows of the form "exactly one of these binary columns" cover most of the binary ones. A move changes
/// one choice; the other rows are soft, with weights that rise while they are broken. Columns
/// outside any choice stay at the LP's values, rounded. It finds the exact fits that an LP cannot tell from near misses.
class TabuSearch {
 public:
  /// Starts from the LP's optimum, without the columns whose reduced cost exceeds `room`.
  TabuSearch(const LpSolver& lp, std::span<const char> integer, double room);

  [[nodiscard]] bool applies() const { return applies_; }

  /// Goes on until it has a feasible point at or below `cutoff`, or has used up `effort`, which counts coefficients.
  [[nodiscard]] bool improve(double cutoff, long& effort);
  [[nodiscard]] const std::vector<double>& point() const { return point_; }

 private:
  struct Option {
    int column = 0;
    double cost = 0;
    int first_entry = 0;
    int last_entry = 0;
    long tabu_until = 0;
  };
  struct Group {
    int first = 0;
    int last = 0;
    int chosen = 0;
  };
  struct SoftRow {
    Interval room;  ///< The changes of activity that keep or make it hold.
    double weight = 0;
    double least_weight = 0;
    [[nodiscard]] double penalty(double change) const { return weight * std::max({0.0, change - room.upper, room.lower - change}); }
  };

  [[nodiscard]] std::vector<bool> find_groups(const LpSolver& lp, std::span<const char> integer, double room);
  void list_entries(const LpSolver& lp, const std::vector<bool>& is_group);
  [[nodiscard]] double change_for(const Option& option, double sign) const;
  void shift(const Option& option, double sign);
  void make_best_move();
  [[nodiscard]] bool adapt_weights();

  std::vector<Option> options_;
  std::vector<Group> groups_;
  std::vector<Term> entries_;  ///< Each term's `column` names a soft row.
  std::vector<SoftRow> rows_;
  std::vector<double> point_;
  double objective_ = 0;
  long moves_ = 0;
  bool applies_ = false;
  std::minstd_rand random_;
};

}  // namespace mlv
