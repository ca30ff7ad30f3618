#pragma once

#include <vector>

#include "compiler/problem/hull.hpp"

namespace mlv::presolve {

/// What a reduction may assume, and so which points it may remove.
struct Assumptions {
  /// Only some optimum must stay: a variable that costs something takes no more than its rows could ever need.
  bool uses_costs = true;
  /// Only points whose objective, turned into one to minimise, is at most this must stay.
  double cutoff = infinity;
  Checkpoint checkpoint;
};

/// Bounds on the columns that hold in every scenario. Which of them a row may rely on depends on whose row it is.
struct ImpliedBounds {
  /// For the second stage's rows. They hold for the follower's own best decisions, whatever the leader's coupling rows
  /// and costs say.
  std::vector<Range> follower;
  /// For the first stage's and the coupling rows. They hold where the leader decides well.
  std::vector<Range> leader;
};

/// By propagation (Brearley, Mitra and Williams), also through each choice between conditions, and by dual arguments.
[[nodiscard]] ImpliedBounds implied_bounds(const Problem& problem, const Hull& hull, const Assumptions& assumptions);

}  // namespace mlv::presolve
