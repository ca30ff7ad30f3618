#pragma once

#include "runtime/engine/stop.hpp"
#include "runtime/second_stage/second_stage.hpp"

namespace mlv {

/// What follows a first decision in one scenario.
struct Reaction {
  enum class Outcome {
    found,
    no_feasible_decision,
    follower_unbounded,
    breaks_coupling,   ///< Every optimal reaction does, or with a pessimistic follower, some.
    leader_unbounded,  ///< Among the optimal reactions, the leader's cost has no end in the direction that counts.
  };
  Outcome outcome = Outcome::found;
  std::vector<double> decision;
};

/// The reaction function, rho: the optimal second decision that the leader must reckon with, given the optimum of the
/// follower's objective at that first decision.
[[nodiscard]] Reaction choose_reaction(const SecondStage& stage, Deciders deciders, std::span<const double> first_stage,
                                       double follower_optimum, const Stop& stop);

/// Solves the second stage afresh, and then chooses among its optima.
[[nodiscard]] Reaction react(const SecondStage& stage, Deciders deciders, std::span<const double> first_stage,
                             const Stop& stop);

}  // namespace mlv
