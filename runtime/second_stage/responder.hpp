#pragma once

#include "runtime/second_stage/reaction_share.hpp"

namespace mlv {

/// What follows a first decision in every scenario.
struct Response {
  /// `found` where every scenario has a reaction. A scenario without one comes before one whose cost is unbounded.
  Reaction::Outcome outcome = Reaction::Outcome::found;
  int scenario = -1;  ///< One with that outcome.
  Point point;
  std::vector<double> costs;
  double value = infinity;  ///< The risk of the costs; infinite without a point, or where the evaluation was cut short.
};

/// Evaluates first decisions exactly, with the scenarios spread over a pool.
class Responder {
 public:
  Responder(const Problem& problem, const Stop& stop, const Pool& pool);

  /// Given a lower bound on each scenario's cost, it stops as soon as the value is known to exceed the cutoff.
  [[nodiscard]] Response respond(std::span<const double> first_stage, std::span<const double> lower_bounds = {},
                                 double cutoff = infinity);

 private:
  const Problem& problem_;
  Spread<ReactionShare> shares_;
};

}  // namespace mlv
