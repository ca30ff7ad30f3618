#pragma once

#include <deque>

#include "runtime/algorithms/interdiction/follower_solver.hpp"
#include "runtime/second_stage/subproblem.hpp"

namespace mlv::interdiction {

/// The followers of an interdiction game, in all scenarios.
class InterdictionSubproblem final : public Subproblem {
 public:
  InterdictionSubproblem(const Problem& problem, const Game& game, const Stop& stop);

  /// At the state that was evaluated last, it is tight. Elsewhere it comes from reactions that a short search finds, if
  /// it finds any.
  [[nodiscard]] std::optional<BendersCut> cut(std::span<const double> decision) override;
  /// A first bound on the value; nothing where a follower has no reaction even with every item open.
  [[nodiscard]] std::optional<Affine> first_bound() const;

 private:
  [[nodiscard]] Response respond(std::span<const double> decision, const EvaluationLimits& limits) override;
  [[nodiscard]] Affine combined_cut(std::span<const std::vector<double>> reactions,
                                    std::span<const double> decision) const;

  const Problem& problem_;
  const Game& game_;
  Stop stop_;
  std::deque<FollowerSolver> solvers_;
  std::optional<std::vector<double>> evaluated_;
  std::vector<std::vector<double>> reactions_;  ///< To that decision, up to the first scenario that has none.
};

}  // namespace mlv::interdiction
