#pragma once

#include "runtime/engine/lp_solver.hpp"

namespace mlv::mip {

/// One round of every cut family that is switched on, for the optimum at which `lp` stands. That LP is the relaxation
/// of `program`, perhaps with further rows after the program's. The cuts hold within its bounds.
[[nodiscard]] std::vector<Constraint> separate_round(const LinearProgram& program, LpSolver& lp, const Stop& stop);

/// Removes those rows from `first` on that are basic, and so do not bind at the optimum.
void remove_slack_rows(LpSolver& lp, int first);

}  // namespace mlv::mip
