#pragma once

#include "runtime/algorithms/parts/side_run.hpp"

namespace mlv {

/// Solves a problem's independent parts one by one, and adds up their points and bounds. Its risk measure must be
/// additive. Either tie rule is, since the follower's optimal reactions are the product of those in each part.
///
/// The parts take turns: a short one each until all have a point, and then shares of the time that is left.
/// Nothing where the problem is best solved whole.
[[nodiscard]] std::optional<Conclusion> solve_parts_in_turns(const Problem& problem, const PartSolver& solve, Run& run);

}  // namespace mlv
