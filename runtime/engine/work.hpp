#pragma once

#include <algorithm>
#include <cmath>

/// What the solvers' steps take, in about nanoseconds, for Stop::charge. Each is a fit to measured solves, by
/// the LP's number of variables: its columns and rows.
namespace mlv::work {

/// A few passes over the variables for the solve and for each pivot, and the inverse's update.
[[nodiscard]] inline double dense_solve(int columns, int rows, long pivots) {
  const double side = std::min(columns, rows);
  const double variables = columns + rows;
  return 200 + 10 * variables + static_cast<double>(pivots) * (300 + 4 * variables + 0.1 * side * side);
}

/// Those beyond what a sparse LP has, as in a master's cuts. Each solve and each pivot pays for them on top.
[[nodiscard]] inline long entries_of_dense_rows(long variables, long entries) {
  return std::max(0L, entries - 4 * variables);
}

/// Pivots touch a shrinking share of a larger LP.
[[nodiscard]] inline double sparse_pivot(long variables) { return 500 * std::sqrt(static_cast<double>(variables)); }

[[nodiscard]] inline double clp_pivot(long variables) { return sparse_pivot(variables); }
/// Copying, scaling and factorising, before the first pivot.
[[nodiscard]] inline double clp_start(long variables) { return 20'000 + 150 * static_cast<double>(variables); }
[[nodiscard]] inline double clp_presolve(long variables) { return 800 * static_cast<double>(variables); }
/// With its share of Cbc's cuts and nodes.
[[nodiscard]] inline double cbc_pivot(long variables) { return 60'000 + 2 * sparse_pivot(variables); }

[[nodiscard]] inline double highs_pivot(long variables) { return sparse_pivot(variables); }
[[nodiscard]] inline double highs_start(long variables, bool presolves) {
  return 100'000 + (presolves ? 2000 : 200) * static_cast<double>(variables);
}
/// With its share of HiGHS's cuts, heuristics and nodes.
[[nodiscard]] inline double highs_milp_pivot(long variables) { return 60'000 + 3 * sparse_pivot(variables); }
[[nodiscard]] inline double highs_cut_round(long variables) { return 1000 * sparse_pivot(variables); }
[[nodiscard]] inline double highs_milp_start(long variables) { return 5e6 + 20'000 * static_cast<double>(variables); }

/// With its share of a node in mip/, where the dense kernel has so many basic columns.
[[nodiscard]] inline double dense_tree_pivot(long variables, long basic_columns) {
  return 10 * static_cast<double>(variables) + static_cast<double>(basic_columns * basic_columns) / 2;
}
/// Of all the cut families in mip/.
[[nodiscard]] inline double cut_round(long variables) { return 5000 * static_cast<double>(variables); }

/// A report may wake another thread, so it comes once in a few milliseconds.
[[nodiscard]] inline long pivots_between_reports(double pivot) { return std::max(1L, std::lround(1e7 / pivot)); }

}  // namespace mlv::work
