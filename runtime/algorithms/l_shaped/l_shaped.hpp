#pragma once

#include "grammar/diagnostic.hpp"
#include "runtime/search/tree.hpp"

namespace mlv {

/// The L-shaped method, for continuous recourse under any first stage.
[[nodiscard]] Conclusion l_shaped(const Problem& problem, Run& run);
[[nodiscard]] std::optional<Diagnostic> l_shaped_refusal(const Problem& problem);

/// Solves a problem over its first stage alone, with cuts from the scenarios' linear relaxations. Where these are not
/// exact, `continuous_influence` must find nothing. Returns nothing where the relaxation is unbounded.
[[nodiscard]] std::optional<Conclusion> decompose(const Problem& problem, Run& run);

/// A continuous first-stage column that stands in a second-stage or coupling row, or under a tail measure has a random
/// cost.
[[nodiscard]] std::optional<int> continuous_influence(const Problem& problem);

/// For one decider, an unbounded relaxation makes the problem unbounded as soon as it has a point.
[[nodiscard]] Conclusion decompose_recourse(const Problem& problem, Run& run);

}  // namespace mlv
