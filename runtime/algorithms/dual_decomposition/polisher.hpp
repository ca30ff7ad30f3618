#pragma once

#include "runtime/algorithms/common/backoff.hpp"
#include "runtime/engine/lp_solver.hpp"
#include "runtime/engine/thresholds.hpp"
#include "runtime/search/run.hpp"

namespace mlv {

/// Improves a point by holding its integer variables and solving the extensive form's LP for the rest. That moves a
/// continuous first stage onto the jump or kink that the master only comes near.
class Polisher {
 public:
  Polisher(const Problem& problem, const Run& run) : problem_(problem), run_(run) {}

  /// A first decision that beats the incumbent, where the point's integers allow one. It may also decline to look.
  [[nodiscard]] std::optional<std::vector<double>> improve(const Point& point);

 private:
  const Problem& problem_;
  const Run& run_;
  std::optional<LpSolver> lp_;
  double offset_ = 0;
  Backoff backoff_{threshold::incumbent_worth};
};

}  // namespace mlv
