#pragma once

#include <optional>

#include "mlv/diagnostic.hpp"
#include "runtime/search/tree.hpp"

namespace mlv {

[[nodiscard]] std::optional<Diagnostic> kkt_refusal(const Problem& problem);

/// For a continuous follower: its optimality conditions, with complementarity left to branching (Bard and Moore).
[[nodiscard]] Conclusion solve_kkt(const Problem& problem, Run& run);

}  // namespace mlv
