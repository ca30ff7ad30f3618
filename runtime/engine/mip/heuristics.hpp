#pragma once

#include "runtime/engine/milp.hpp"

/// Searches for good points of a MILP that prove nothing.
namespace mlv::mip {

/// A point without an LP, in about the time that it takes to read the program: from the bounds nearest to 0, each row
/// in turn is met by its cheapest columns that can move without harm to another. Empty where that fails. It tends to
/// succeed where shortfalls have a price.
[[nodiscard]] std::vector<double> greedy_point(const LinearProgram& program, const Stop& stop);

/// Which way a dive rounds.
enum class Rounding {
  nearest,  ///< To the nearer integer, the least fractional columns first.
  locks,    ///< The way that fewer rows object to, the columns that move least first.
};

/// Dives from the optimum at which `lp` stands: rounds a share of the fractional columns, propagates, and solves again.
/// Where that fails, it takes one column alone, and then its other side. `lp` is the relaxation of `program`, perhaps
/// with further rows and tighter bounds, and is left as it was.
///
/// Returns an optimum of the LP within the cutoff that is integral up to `tolerance::integrality`; or nothing.
[[nodiscard]] std::vector<double> dive(const LinearProgram& program, LpSolver& lp, Rounding rounding, double cutoff,
                                       const Stop& stop);

/// The bounds of RENS (Berthold): each integer column lies between the two roundings of a relaxed point.
[[nodiscard]] std::vector<Interval> rens_bounds(const LinearProgram& program, std::span<const double> relaxed);

/// The bounds of RINS (Danna, Rothberg and Le Pape): integer columns are fixed where a relaxed point agrees with the
/// incumbent.
[[nodiscard]] std::vector<Interval> rins_bounds(const LinearProgram& program, std::span<const double> relaxed,
                                                std::span<const double> incumbent);

struct NeighbourhoodResult {
  std::vector<double> point;  ///< The best that was found within the cutoff; empty for none.
  long effort = 0;            ///< In pivots, with one more for each node.
};

/// Searches the MILP within tighter bounds on its columns, by branch and cut on what is left of it. It reports no
/// progress, and declines where too few integer columns are fixed.
[[nodiscard]] NeighbourhoodResult search_neighbourhood(const LinearProgram& program, std::span<const Interval> bounds,
                                                       const MilpLimits& limits, const Stop& stop);

}  // namespace mlv::mip
