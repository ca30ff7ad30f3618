#pragma once

#include "runtime/algorithms/interdiction/cuts.hpp"
#include "runtime/engine/milp_solver.hpp"

namespace mlv::interdiction {

/// Solves one scenario's follower against decisions of the leader. Results hold until the next call.
class FollowerSolver {
 public:
  FollowerSolver(const Follower& follower, std::span<const double> penalties, const Stop& stop);

  /// The best reaction to an integer decision, if there is any. Its objective is minus the profit.
  [[nodiscard]] const MilpResult& react(std::span<const double> decision);
  /// A reaction whose cut is strong at a fractional decision, if a short search finds any.
  [[nodiscard]] const MilpResult& separate(std::span<const double> decision);
  /// Feasibility cut, for an integer decision that leaves no reaction: of a minimal set of blockers that together leave
  /// none, not all block. It is positive here.
  [[nodiscard]] Affine feasibility_cut(std::span<const double> decision);

  [[nodiscard]] const CutMaker& cuts() const { return cuts_; }

 private:
  void set_open(int item, bool is_open);

  const Follower& follower_;
  std::span<const double> penalties_;
  MilpSolver solver_;
  CutMaker cuts_;
};

}  // namespace mlv::interdiction
