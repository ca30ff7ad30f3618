#pragma once

#include "runtime/algorithms/branch_and_cut/disjunction_pool.hpp"
#include "runtime/algorithms/branch_and_cut/move_search.hpp"
#include "runtime/algorithms/common/backoff.hpp"
#include "runtime/algorithms/common/high_point/linking_subproblem.hpp"
#include "runtime/engine/thresholds.hpp"

namespace mlv {

/// Finds valid disjunctions that exclude a point of the relaxation at which the follower is not optimal.
class Separator {
 public:
  Separator(const Game& game, LinkingSubproblem& subproblem, Switches switches);

  /// Forgets the last point's. Looks in the pool, and then at short moves.
  void separate_cheaply(std::span<const double> values);
  /// Searches each follower's MILP briefly, at linking values that may be fractional. Rests while that keeps failing.
  void separate_by_improving_solutions(std::span<const double> values);
  /// For integral linking values.
  void separate_by_optimal_reactions(std::span<const double> values);
  /// Drops the disjuncts that the node cannot reach, and puts the shortest disjunction first.
  void narrow_to(const Node& node);

  /// Keeps a disjunction for later points.
  void remember(Disjunction disjunction) { pool_.add(std::move(disjunction)); }
  [[nodiscard]] const std::vector<Disjunction>& found() const { return found_; }

 private:
  void keep(Disjunction disjunction, std::span<const double> values);

  const Game& game_;
  LinkingSubproblem& subproblem_;
  Switches switches_;
  std::vector<MoveSearch> moves_;
  DisjunctionPool pool_;
  Backoff move_search_{threshold::direction_worth};
  Backoff reaction_search_{threshold::solution_worth};
  std::vector<Disjunction> found_;
};

}  // namespace mlv
