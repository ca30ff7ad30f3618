#pragma once

#include "runtime/search/node.hpp"

namespace mlv {

[[nodiscard]] bool are_fixed(const LpSolver& lp, std::span<const int> columns);

/// Of some integer columns, one that is not fixed and is a good one to branch on at an integral point; or -1.
[[nodiscard]] int open_column(const LpSolver& lp, std::span<const int> columns);

/// Throws where the tree has grown very deep while one of these columns still has no bound.
void refuse_endless_search(const Problem& problem, const Node& node, std::span<const int> columns);

/// No-good cut: at least one of the columns leaves its value at the point.
/// Valid everywhere, once those values are of no more interest. Nothing unless each is at a bound of the relaxation.
[[nodiscard]] std::optional<Constraint> no_good_cut(const Relaxation& relaxation, std::span<const int> columns,
                                                    std::span<const double> point);

}  // namespace mlv
