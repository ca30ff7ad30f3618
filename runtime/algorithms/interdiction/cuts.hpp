#pragma once

#include "runtime/algorithms/interdiction/game.hpp"
#include "runtime/engine/switches.hpp"
#include "runtime/second_stage/affine.hpp"

namespace mlv::interdiction {

/// Adds weight times the sum of the blockers' levels.
void add_levels(Affine& function, double weight, std::span<const Blocker> blockers);

/// The sum of the blockers' levels. At an integer decision it is 0 just where their item is open.
[[nodiscard]] double blocked_level(std::span<const Blocker> blockers, std::span<const double> decision);

/// Turns feasible reactions into lower bounds on a scenario's cost, valid wherever the follower has a reaction.
class CutMaker {
 public:
  CutMaker(const Follower& follower, std::span<const double> penalties, double least_profit, Switches switches);

  /// Benders cut (Israeli and Wood):  profit >= sum_j reaction_j * (profit_j - penalty_j * x_j).
  /// A discount enters it in the same way, with its loss as the penalty.
  /// For a downward-monotone follower that is the interdiction cut of Fischetti, Ljubić, Monaci and Sinnl. There the
  /// reaction is made maximal, and the cut is lifted in the way that is strongest at the decision.
  [[nodiscard]] Affine cut(std::vector<double> reaction, std::span<const double> decision) const;

 private:
  void make_maximal(std::vector<double>& reaction, std::span<const double> levels) const;
  void lift(Affine& cut, std::span<const double> reaction, std::span<const double> levels) const;
  [[nodiscard]] bool can_replace(int item, int taken) const;

  const Follower& follower_;
  std::span<const double> penalties_;
  double least_profit_;  ///< Of any feasible reaction.
  bool is_monotone_;
  Switches switches_;
  std::vector<std::vector<Term>> columns_;  ///< For each item its terms, with the row in place of the column.
  std::vector<int> gainful_;                ///< Items that can be blocked and have a fixed profit, the greatest first.
};

}  // namespace mlv::interdiction
