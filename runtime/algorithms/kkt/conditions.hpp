#pragma once

#include "runtime/algorithms/kkt/nested_program.hpp"
#include "runtime/search/relaxation.hpp"

namespace mlv {

/// A bound on a column or a row of an inner LP, with its multiplier. The bound is tight, or the multiplier is 0.
struct ComplementaryPair {
  int variable = 0;  ///< Of the relaxation.
  double sign = 1;   ///< 1 for a lower bound, and -1 for an upper.
  double bound = 0;
  int multiplier = 0;

  [[nodiscard]] double slack(double value) const { return sign * (value - bound); }
};

/// A nested program with multipliers for its inner LPs, and all their optimality conditions but complementarity.
struct Conditions {
  Relaxation relaxation;
  std::vector<ComplementaryPair> pairs;
};

/// Each inner LP also gets the primal-dual inequality (Kleinert, Labbé, Plein and Schmidt): its objective is at most
/// its dual's, in which each right-hand side is replaced by the furthest that the outer columns can move it. It is left
/// out where that has no end. No multiplier is given a bound.
[[nodiscard]] Conditions conditions_of(const NestedProgram& nested, const Stop& stop);

}  // namespace mlv
