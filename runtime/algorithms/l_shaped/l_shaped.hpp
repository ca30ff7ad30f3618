#pragma once

#include "mlv/diagnostic.hpp"
#include "runtime/search/tree.hpp"

namespace mlv {

/// The L-shaped method, for continuous recourse under any first stage.
[[nodiscard]] Conclusion l_shaped(const Problem& problem, Run& run);
[[nodiscard]] std::optional<Diagnostic> l_shaped_refusal(const Problem& problem);

}  // namespace mlv
