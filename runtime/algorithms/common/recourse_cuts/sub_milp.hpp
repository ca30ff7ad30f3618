#pragma once

#include "runtime/engine/milp.hpp"

namespace mlv {

/// One solve of a MILP in which most columns are fixed. They leave it first, with the rows that then say nothing.
[[nodiscard]] MilpResult solve_without_fixed_columns(const LinearProgram& program, const Stop& stop, MilpLimits limits);

}  // namespace mlv
