#pragma once

#include "runtime/search/node.hpp"

namespace mlv {

/// Integer no-good cut (DeNegre and Ralphs): any other integer point lies at least one step from one of the bounds and
/// rows that meet in the LP's optimum, so the steps from them add up to at least 1.
/// Valid within the node, where the optimum is of no interest and every non-basic variable lies on a lattice.
[[nodiscard]] std::optional<Constraint> integer_no_good_cut(const Node& node);

}  // namespace mlv
