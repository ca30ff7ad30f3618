#pragma once

#include "runtime/second_stage/reaction_share.hpp"

namespace mlv {

/// The reactions to a whole first decision, in any two-stage problem, with the scenarios spread over a pool. Given
/// lower bounds, it stops as soon as the value is known to exceed the cutoff.
class ReactionSubproblem final : public Subproblem {
 public:
  ReactionSubproblem(const Problem& problem, const Stop& stop, const Pool& pool);

 private:
  [[nodiscard]] Response respond(std::span<const double> first_stage, const EvaluationLimits& limits) override;

  const Problem& problem_;
  Spread<ReactionShare> shares_;
};

}  // namespace mlv
