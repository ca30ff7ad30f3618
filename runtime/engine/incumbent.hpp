#pragma once

#include "runtime/engine/milp.hpp"

namespace mlv {

/// Takes the points and bounds that a search finds into a MilpResult. Other solvers' tolerances are wider than ours, so
/// each point is rounded and checked, and its continuous part is solved again where that is needed.
class Incumbent {
 public:
  Incumbent(const LinearProgram& program, const MilpLimits& limits, const Stop& stop, MilpResult& result)
      : program_(program), limits_(limits), stop_(stop), result_(result) {}

  /// Returns whether the point, once rounded, is the best so far.
  bool offer(std::span<const double> values);
  /// Offers a point with which a solver goes on to prune, taking it to have this objective.
  void take_claim(double objective, std::span<const double> values);
  /// Also reports the progress.
  void raise_bound(double bound);

  [[nodiscard]] double least_claim() const { return least_claim_; }
  /// Whether a solver pruned with a point that is better than any we could confirm.
  [[nodiscard]] bool was_misled() const;

 private:
  [[nodiscard]] bool repair(std::vector<double>& point) const;

  const LinearProgram& program_;
  const MilpLimits& limits_;
  const Stop& stop_;
  MilpResult& result_;
  double least_claim_ = infinity;
};

}  // namespace mlv
