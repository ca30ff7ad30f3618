#pragma once

#include "runtime/algorithms/common/high_point/linking_subproblem.hpp"

namespace mlv {

/// Handles a node whose LP is unbounded, which by itself proves nothing, and whose linking columns are not all fixed.
///
/// It takes an integer point and a ray of the node, and asks for the first whole step along the ray at which some
/// follower could do better. If there is none, the problem is unbounded. Otherwise the better reaction gives a
/// direction, and the node is split by its disjunction, or failing that on a linking column.
[[nodiscard]] Verdict follow_ray(const Game& game, LinkingSubproblem& subproblem, Node& node, const Stop& stop);

}  // namespace mlv
