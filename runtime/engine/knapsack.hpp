#pragma once

#include "runtime/engine/milp.hpp"

namespace mlv {

/// The one row of an all-integer program that has several columns; nothing where there are more, or continuous columns.
[[nodiscard]] std::optional<int> only_joint_row(const LpSolver& lp, std::span<const char> integer);

/// Solves a MILP whose other rows each bound a single column, without an LP: by dynamic programming over undominated
/// states (Nemhauser and Ullmann), pruned by Dantzig's bound. Returns false, and leaves the result alone, where the
/// bounds in force make it no knapsack (two sides that can bind, or a column without bounds) or the states grow too
/// many.
[[nodiscard]] bool solve_knapsack(const LpSolver& lp, int row, double cutoff, MilpResult& result);

}  // namespace mlv
