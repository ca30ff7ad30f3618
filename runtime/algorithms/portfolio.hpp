#pragma once

#include "runtime/algorithms/registry.hpp"

namespace mlv {

/// Solves a problem with the algorithm that `auto` chose, and with that choice's rivals once it has taken long. They
/// share the run's incumbent and bound, and the first to end, or a closed gap, ends them all.
///
/// On one thread they take turns, which are measured in work and never by a clock, so a solve is repeatable. The method
/// with the best bound gets the longest turns. On more threads they run at once. A rival that fails only drops out.
///
/// `winner` becomes the algorithm that ended the search, or else the one with the best bound, also where this throws.
[[nodiscard]] Conclusion solve_in_turns(const Problem& problem, const Choice& choice, Run& run,
                                        const Algorithm*& winner);

}  // namespace mlv
