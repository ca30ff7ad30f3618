#pragma once

#include <optional>

#include "runtime/second_stage/dual_tree.hpp"

namespace mlv {

/// The row `cost_column` >= function or, where that column is -1, 0 >= function.
[[nodiscard]] Constraint cut_from(const Problem& problem, const Affine& function, int cost_column);

/// An affine function that lies below each of some others throughout a box, and is high at a point of it. At a corner
/// of the box it equals the least of them. Nothing where the box has no end in a direction that matters.
[[nodiscard]] std::optional<Affine> below_all(std::span<const Affine> functions, std::span<const Interval> box,
                                              std::span<const double> point);

/// The dual function's minimum over the leaves, made linear within a box. An infeasible leaf takes part with as much of
/// its ray as lifts it to the others. Where all are infeasible, the result is at most 0 at any feasible first decision.
[[nodiscard]] std::optional<Affine> leaf_cut(const DualTree::Refinement& refinement, const SecondStage& stage,
                                             std::span<const Interval> box, std::span<const double> point);

}  // namespace mlv
