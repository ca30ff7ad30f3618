#pragma once

#include "runtime/algorithms/dual_decomposition/decomposition.hpp"

namespace mlv {

/// A decision of an all-integer block, which is feasible on a box of its tenders.
struct ListedDecision {
  double cost = 0;
  std::vector<Interval> allowed;
  std::vector<double> values;
};

/// The decisions of a block by rising cost, without those whose box lies in that of an earlier one. Empty where the
/// block is not all integer, or has too many.
[[nodiscard]] std::optional<std::vector<ListedDecision>> list_decisions(const BlockProgram& block);

}  // namespace mlv
