#pragma once

#include <memory>

#include "runtime/algorithms/dual_decomposition/decomposition.hpp"
#include "runtime/engine/tolerances.hpp"

namespace mlv {

/// A second decision counts as feasible at a tender that it misses by no more than this.
[[nodiscard]] inline double leeway(double tender) { return tolerance::near(tender, 2 * tolerance::feasibility); }

/// What the side of a branch that is open at a jump of the value function leaves out. It exceeds the leeway.
[[nodiscard]] inline double opening(double tender) { return 5 * leeway(tender); }

/// Bounds that a branch has put on a block's column or, where `block` is negative, on all copies of a tender.
struct Restriction {
  int block = -1;
  int index = 0;
  Interval bounds;
};

/// What a node allows a block, and where the master stands.
struct Region {
  std::span<const Interval> box;   ///< For each tender.
  std::span<const double> target;  ///< For each tender, within the box.
  std::span<const Restriction> restrictions;
};

/// A plane over a block's tenders: `height` at the target, and `slopes` from there.
struct Support {
  enum class Kind {
    cost,         ///< Within the region, the block costs at least the plane.
    feasibility,  ///< Within the region, the block has no point where the plane is positive, as it is at the target.
    empty,        ///< The block has no point in the region.
  };
  Kind kind = Kind::cost;
  double height = 0;
  std::vector<double> slopes;
};

/// A branch that would part the points that a block's support mixes.
struct Proposal {
  enum class Kind {
    between,     ///< Integers below `at`, and integers above.
    closed,      ///< Both sides include `at`.
    open_below,  ///< Only the upper side includes it.
    open_above,  ///< Only the lower side includes it.
  };
  int block = -1;  ///< As in Restriction.
  int index = 0;
  Kind kind = Kind::closed;
  double at = 0;
  double score = 0;  ///< The part of the block's gap, between its optimum and its support, that is put down to this.
};

/// The branch at the end of an interval that a target lies outside.
[[nodiscard]] inline Proposal jump_proposal(int tender, bool integer, Interval allowed, double target, double score) {
  const bool is_below = target < allowed.lower;
  const double at = is_below ? allowed.lower : allowed.upper;
  if (integer) return {-1, tender, Proposal::Kind::between, is_below ? at - 0.5 : at + 0.5, score};
  return {-1, tender, is_below ? Proposal::Kind::open_below : Proposal::Kind::open_above, at, score};
}

/// How far a value lies outside an interval; 0 where that is within the leeway.
[[nodiscard]] inline double distance_outside(Interval interval, double value) {
  const double distance = std::max(interval.lower - value, value - interval.upper);
  return distance > leeway(value) ? distance : 0;
}

/// A block's value function over its tenders.
class BlockSolver {
 public:
  virtual ~BlockSolver() = default;

  /// The least cost at any tenders in their ranges: infinite, of either sign, where there is none. It comes first.
  [[nodiscard]] virtual double least_cost() = 0;
  /// A Lagrangian cut: a plane under the convex envelope over the region, and within `slack` of it at the target.
  virtual const Support& support(const Region& region, double slack) = 0;
  /// The optimum at some tenders, whatever the region; infinite where there is no point.
  [[nodiscard]] virtual double evaluate(std::span<const double> tenders) = 0;
  /// The values of its own columns at the last finite evaluation.
  [[nodiscard]] virtual std::span<const double> decision() const = 0;
  /// Adds branches that would close the gap between the last support and the last evaluation.
  virtual void propose(std::vector<Proposal>& proposals) = 0;
};

/// A block that holds all its undominated decisions in a list. Null unless it is all integer and they are few.
[[nodiscard]] std::unique_ptr<BlockSolver> make_listed_block(const BlockProgram& block);

/// A block that finds its decisions by solving MILPs. `index` is how restrictions name it.
[[nodiscard]] std::unique_ptr<BlockSolver> make_searched_block(const BlockProgram& block, int index, const Stop& stop);

}  // namespace mlv
