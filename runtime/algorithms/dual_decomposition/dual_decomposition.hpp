#pragma once

#include "mlv/diagnostic.hpp"
#include "runtime/search/tree.hpp"

namespace mlv {

/// The Lagrangian bound on copies of the first stage, with branching on it (Carøe and Schultz), in the space of the
/// tenders (Ahmed, Tawarmalani and Sahinidis). It takes one decision maker with any mix of integer and continuous
/// variables in both stages, under any risk measure, where the first stage's own rows bound what the second sees.
[[nodiscard]] Conclusion dual_decomposition(const Problem& problem, Run& run);
[[nodiscard]] std::optional<Diagnostic> dual_decomposition_refusal(const Problem& problem);

}  // namespace mlv
