#pragma once

#include "runtime/second_stage/affine.hpp"
#include "runtime/second_stage/variable_bounds.hpp"

namespace mlv {

/// 0 >= function(x),  from one scenario's proof of infeasibility.
struct FeasibilityCut {
  Affine function;
  std::vector<Term>
      weights;           ///< Of the proof, on the variables of a ScenarioView. Empty where it is the scenario's own.
  double least_sum = 0;  ///< Of those weights within the scenario's bounds, at the first decision.
};

/// A proof that weighs no row with random terms serves every scenario, with the same slopes. So each cut takes the
/// greatest constant that any of the first `scenarios` gives it, and no further LP has to find that.
[[nodiscard]] std::vector<Affine> deepest_over_scenarios(std::vector<FeasibilityCut> cuts, const Problem& problem,
                                                         const SecondStage& core, const VariableBounds& structure,
                                                         int scenarios, std::span<const double> first_stage);

}  // namespace mlv
