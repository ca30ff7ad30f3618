#pragma once

#include <ClpSimplex.hpp>

#include "runtime/engine/stop.hpp"

namespace mlv {

/// Solves a presolved copy of an LP with its event handler, and adds the pivots to `iterations`. Returns whether that
/// left an optimum in `clp`, to be confirmed by the primal simplex method. Otherwise `clp` is as it was. Throws
/// Stopped.
[[nodiscard]] bool solve_presolved(ClpSimplex& clp, const Stop& stop, long& iterations);

}  // namespace mlv
