#pragma once

#include "runtime/algorithms/branch_and_cut/disjunction_pool.hpp"
#include "runtime/algorithms/branch_and_cut/move_search.hpp"
#include "runtime/algorithms/branch_and_cut/oracle.hpp"
#include "runtime/algorithms/common/backoff.hpp"

namespace mlv {

/// Finds a follower's objections to a point of the relaxation: disjunctions that exclude it.
class Objections {
 public:
  Objections(const Game& game, Oracle& oracle);

  /// Forgets the last point's. Looks in the pool, and then at short moves.
  void look_cheaply(std::span<const double> values);
  /// Searches each follower's MILP briefly, at linking values that may be fractional. Rests while that keeps failing.
  void look_for_better_reactions(std::span<const double> values);
  /// For integral linking values.
  void look_at_optimal_reactions(std::span<const double> values);
  /// Drops the escapes that the node cannot reach, and puts the shortest disjunction first.
  void narrow_to(const Node& node);

  /// Keeps a disjunction for later points.
  void remember(Disjunction disjunction) { pool_.add(std::move(disjunction)); }
  [[nodiscard]] const std::vector<Disjunction>& found() const { return found_; }

 private:
  void keep(Disjunction disjunction, std::span<const double> values);

  const Game& game_;
  Oracle& oracle_;
  std::vector<MoveSearch> moves_;
  DisjunctionPool pool_;
  Backoff move_search_{10};
  Backoff reaction_search_{2};
  std::vector<Disjunction> found_;
};

}  // namespace mlv
