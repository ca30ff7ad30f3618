#pragma once

#include "runtime/algorithms/dual_decomposition/recourse.hpp"
#include "runtime/search/tree.hpp"

namespace mlv {

/// Searches the first stage of a decomposition whose blocks are neither infeasible nor unbounded.
[[nodiscard]] Conclusion search_master(const Problem& problem, const Decomposition& decomposition,
                                       std::unique_ptr<Recourse> recourse, Run& run);

}  // namespace mlv
