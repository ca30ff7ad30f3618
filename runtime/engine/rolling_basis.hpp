#pragma once

#include "runtime/engine/simplex.hpp"

namespace mlv {

[[nodiscard]] bool is_banded(const LpModel& model);

/// A first basis for a long banded LP, such as a plan over many periods, by a rolling horizon.
///
/// The rows are put in breadth-first order (Cuthill and McKee), and overlapping windows of them are solved in turn,
/// each with the columns of the earlier ones fixed. That takes time about linear in the length, and leaves the whole
/// only a few pivots for each seam. The basis is a start, and proves nothing.
///
/// Returns false, and leaves the model as it was, where the LP is not banded or a window has no optimum.
[[nodiscard]] bool take_rolling_basis(LpModel& model, const Stop& stop);

}  // namespace mlv
