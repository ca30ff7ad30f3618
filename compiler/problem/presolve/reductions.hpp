#pragma once

#include "compiler/problem/presolve/workspace.hpp"

// Each function is one pass, in time linear in the problem's size. Most of the reductions are those of Brearley, Mitra
// and Williams, and of Savelsbergh; what is said here is how they stand to scenarios and followers.
namespace mlv::presolve {

/// Drops the sides that the bounds imply, turns singleton rows into bounds, tightens integers' bounds and coefficients,
/// and fixes the columns that a row forces to a bound. All of it keeps each player's feasible set, in every scenario:
/// a coupling row never bounds a follower's column.
void reduce_rows(Workspace& workspace);

/// Merges rows of one role that are multiples of each other.
void merge_duplicate_rows(Workspace& workspace);

/// Which points a dual argument may remove.
enum class Keeping : std::uint8_t {
  an_optimum,
  every_point,  ///< Every feasible first decision stays, with all its optimal reactions.
};

/// Fixes a column at the bound that its owner's cost and rows both favour. A leader's column must stand in no row of
/// a follower. Where a follower is indifferent, the tie rule and the coupling rows must favour that bound too.
void fix_by_duality(Workspace& workspace, Keeping keeping);

/// Of two columns with the same entries, fixes the dearer at its lower bound, if the other has no upper bound.
void fix_dominated_columns(Workspace& workspace, Keeping keeping);

/// Removes a column together with the one row that it stands in, where that row is its owner's and is tight at every
/// optimum, and the column's bounds cannot bind. Both objectives take the row's terms in its place.
void substitute_singleton_columns(Workspace& workspace, Keeping keeping);

}  // namespace mlv::presolve
