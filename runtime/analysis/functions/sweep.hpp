#pragma once

#include <optional>

#include "runtime/analysis/functions/bounding_functions.hpp"

namespace mlv {

struct SweepRequest {
  SweepLine line;
  Interval range;  ///< Finite, and not empty.
  int scenario = 0;
  std::vector<double> places;  ///< Where to solve for the bounding functions.
};

/// A point of strict local convexity of phi. These and their integer parts describe the whole function.
struct ConvexPoint {
  double at = 0;
  double value = 0;
  std::vector<Term> integer_part;  ///< The values that are not 0. Columns count from the first of the second stage.
};

/// Functions along a line, in the user's senses and with their constants.
struct Functions {
  using Pieces = std::vector<FunctionPiece>;
  Pieces value;     ///< Phi: the second stage's optimal objective.
  Pieces reaction;  ///< Rho: the whole cost at the reaction.
  Pieces dual;
  Pieces primal;
  std::vector<ConvexPoint> points;
  std::vector<DualNode> nodes;
  /// Along a variable only: the objective over all scenarios, and that less the first stage's own terms and constant.
  std::optional<Pieces> objective;
  std::optional<Pieces> risk;
};

/// Throws Stopped, or DiagnosticError where a function has no finite description.
[[nodiscard]] Functions sweep(const Problem& problem, const SweepRequest& request, const Stop& stop = {},
                              int threads = 0);

}  // namespace mlv
