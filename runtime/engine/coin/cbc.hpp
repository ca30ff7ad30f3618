#pragma once

#include "runtime/engine/milp.hpp"

namespace mlv {

/// Solves a MILP with Cbc, from an optimal basis of its relaxation, and improves on what `result` holds.
///
/// It calls CbcModel::branchAndBound with strong branching off and generators of our choice. Cbc 2.10's driver and its
/// preprocessing give wrong optima on some tiny models, and its strong branching aborts on others.
void solve_with_cbc(const LinearProgram& program, const Basis& basis, const MilpLimits& limits, const Stop& stop,
                    MilpResult& result);

}  // namespace mlv
