#pragma once

#include "mlv/diagnostic.hpp"
#include "runtime/search/tree.hpp"

namespace mlv {

[[nodiscard]] std::optional<Diagnostic> interdiction_refusal(const Problem& problem);

/// Solves a zero-sum game in which the leader blocks variables of the follower. See docs/methods/interdiction.md.
[[nodiscard]] Conclusion solve_interdiction(const Problem& problem, Run& run);

}  // namespace mlv
