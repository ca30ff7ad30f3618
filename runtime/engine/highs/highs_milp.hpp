#pragma once

#include "runtime/engine/milp.hpp"

namespace mlv {

/// Solves a MILP with HiGHS, and improves on what `result` holds. Returns false where HiGHS
/// gave up, or pruned with a point that does not hold at our tolerances; another solver must then go on
/// from `result`.
[[nodiscard]] bool solve_with_highs(const LinearProgram& program, const MilpLimits& limits, const Stop& stop,
                                    MilpResult& result);

}  // namespace mlv
