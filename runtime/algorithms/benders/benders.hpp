#pragma once

#include <optional>

#include "mlv/diagnostic.hpp"
#include "runtime/search/tree.hpp"

namespace mlv {

[[nodiscard]] std::optional<Diagnostic> benders_refusal(const Problem& problem);

/// The generalized Benders algorithm (Bolusani, Coniglio, Ralphs and Tahernejad): a master over the first stage, in
/// which each scenario's cost is at least a dual function from the second stage's own branch-and-bound tree.
[[nodiscard]] Conclusion solve_benders(const Problem& problem, Run& run);

}  // namespace mlv
