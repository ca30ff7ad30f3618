#pragma once

#include "runtime/engine/simplex.hpp"

namespace mlv {

/// A dual feasible basis for an LP that falls into blocks once its long rows are left out: the blocks' optimal bases,
/// with the long rows basic. A pivot in a block costs only what the block's size asks. Empty where the LP does not
/// fall apart, or its blocks hardly leave their slack bases.
[[nodiscard]] Basis basis_from_blocks(const LpModel& model, const Stop& stop);

}  // namespace mlv
