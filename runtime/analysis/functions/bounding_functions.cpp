#include "runtime/analysis/functions/bounding_functions.hpp"

#include "runtime/analysis/functions/parametric.hpp"
#include "runtime/second_stage/dual_tree.hpp"

namespace mlv {

BoundingFunctions bounding_functions(const SecondStage& stage, Interval range, std::span<const double> places,
                                     const Stop& stop) {
  BoundingFunctions found{Piecewise(range), Piecewise(range)};
  if (places.empty()) return found;
  DualTree tree(stage.program, stop);
  const LinearProgram program = parametric_program(stage, range);
  for (const double& place : places) {
    const DualTree::Refinement solved = tree.refine(stage.right_hand_side({&place, 1}));
    if (solved.value < infinity)
      found.primal = least_of(found.primal, restriction_function(program, solved.decision, stop));
  }
  tree.any_bound(stage.right_hand_side(places.first(1)));
  std::vector<Piecewise> paths;  // For each node, the greatest function on the way to it.
  for (const DualTree::Branch& branch : tree.branches()) {
    stop.check();
    DualNode& node = found.nodes.emplace_back(DualNode{branch.parent, branch.column, branch.bounds});
    Piecewise path = branch.parent < 0 ? Piecewise(range, {0, -infinity}) : paths[branch.parent];
    for (const DualPiece& piece : branch.pieces) {
      const Affine affine = piece.in(stage);
      const LineFunction line{affine.slopes.front(), affine.constant};
      path =
          piece.is_ray ? where_not_positive(path, Piecewise(range, line)) : greatest_of(path, Piecewise(range, line));
      if (!piece.is_ray) node.functions.push_back(line);
    }
    if (branch.first_child < 0) found.dual = least_of(found.dual, path);
    paths.push_back(std::move(path));
  }
  return found;
}

}  // namespace mlv
