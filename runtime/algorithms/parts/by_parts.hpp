#pragma once

#include "runtime/algorithms/registry.hpp"

namespace mlv {

/// Runs an algorithm on a problem that it takes, or that has no second stage. A problem that falls into independent
/// parts, as it stands or once a few integers are fixed, is solved part by part.
///
/// Where it `may_choose`, each part gets the algorithm that suits it. So does a part that the given one refuses.
/// `rational`, and a run with a known point, take the problem whole. A whole problem is solved in turns
/// with the choice's rivals, which may change the `winner`.
Conclusion solve_by_parts(const Choice& choice, bool may_choose, const Problem& problem, Run& run,
                          const Algorithm*& winner);

}  // namespace mlv
