#pragma once

#include "mlv/diagnostic.hpp"
#include "runtime/search/tree.hpp"

namespace mlv {

/// The integer L-shaped method (Laporte and Louveaux), for any recourse where the first-stage variables that bear on it
/// are binary or integer.
[[nodiscard]] Conclusion integer_l_shaped(const Problem& problem, Run& run);
[[nodiscard]] std::optional<Diagnostic> integer_l_shaped_refusal(const Problem& problem);

}  // namespace mlv
