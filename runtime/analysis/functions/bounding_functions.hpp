#pragma once

#include "runtime/analysis/functions/slice.hpp"

namespace mlv {

/// A node of the branch-and-bound tree behind a dual function.
struct DualNode {
  int parent = -1;
  int column = -1;  ///< The second-stage column that the step from the parent restricts, and to what.
  Interval bounds;
  std::vector<LineFunction> functions;  ///< From its LP's duals. Each lies below the optimum of the node.
};

/// What some solves prove of the optimum of a slice's own columns: dual <= optimum <= primal, with equality at each.
struct BoundingFunctions {
  Piecewise dual;
  Piecewise primal;
  std::vector<DualNode> nodes;
};

/// Solves at each of some places in turn, refining one tree.
[[nodiscard]] BoundingFunctions bounding_functions(const SecondStage& stage, Interval range,
                                                   std::span<const double> places, const Stop& stop);

}  // namespace mlv
