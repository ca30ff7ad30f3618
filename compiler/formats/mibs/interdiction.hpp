#pragma once

#include "compiler/formats/mibs/aux_file.hpp"
#include "mlv/problem.hpp"

namespace mlv {

/// The model that the lists of an AUX file with IC and IB index, from one that holds the follower alone.
///
/// Columns: one binary x for each y, then the y. Rows: the budget, the model's own, then y <= u (1 - x) for each y with
/// its upper bound u; those last are the follower's already. The leader's objective opposes the model's.
[[nodiscard]] Problem expand_interdiction(Problem follower, const AuxInterdiction& interdiction,
                                          const Reporter& reporter);

}  // namespace mlv
