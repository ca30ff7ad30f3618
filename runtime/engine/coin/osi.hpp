#pragma once

#include <OsiClpSolverInterface.hpp>

#include "runtime/engine/simplex.hpp"

namespace mlv {

/// Loads a MILP and a basis into a silent solver that heeds the stop.
void load_osi(OsiClpSolverInterface& solver, const LinearProgram& program, const Basis& basis, const Stop& stop);

}  // namespace mlv
