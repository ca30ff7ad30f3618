#pragma once

#include "runtime/analysis/result.hpp"

namespace mlv {

/// The one door to the algorithms: picks one, runs it, and verifies the point that it found. Does not throw.
[[nodiscard]] Result solve(const Problem& problem, const SolveOptions& options = {});

}  // namespace mlv
