#pragma once

#include <optional>

#include "mlv/diagnostic.hpp"
#include "runtime/search/tree.hpp"

namespace mlv {

[[nodiscard]] std::optional<Diagnostic> reformulation_refusal(const Problem& problem);

/// The value-function reformulation: a master over both stages, in which the follower's objective is at most the least
/// of the primal functions found so far (Lozano and Smith; Bolusani, Coniglio, Ralphs and Tahernejad).
[[nodiscard]] Conclusion solve_reformulation(const Problem& problem, Run& run);

}  // namespace mlv
