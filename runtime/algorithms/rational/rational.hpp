#pragma once

#include <optional>

#include "mlv/diagnostic.hpp"
#include "mlv/problem.hpp"
#include "runtime/search/tree.hpp"

namespace mlv {

[[nodiscard]] std::optional<Diagnostic> rational_refusal(const Problem& problem);

/// Branch and bound in rational arithmetic, for the problems that floating point cannot be trusted with, and for
/// indicator constraints without a constant. See docs/methods/rational.md.
[[nodiscard]] Conclusion solve_rational(const Problem& problem, Run& run);

}  // namespace mlv
