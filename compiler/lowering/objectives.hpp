#pragma once

#include "mlv/problem.hpp"

namespace mlv::lowering {

/// For one decider, whose two objectives are still those of the two blocks. Makes the leader's objective the whole
/// cost, and makes the two agree in every second-stage column, in the core and in each scenario.
void join_objectives(Problem& problem);

}  // namespace mlv::lowering
