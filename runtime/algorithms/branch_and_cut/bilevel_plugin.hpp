#pragma once

#include "runtime/algorithms/branch_and_cut/game.hpp"
#include "runtime/search/node.hpp"

namespace mlv {

enum class Branching {
  any_column,     ///< On the best fractional column of either player, as in a MILP.
  linking_first,  ///< On the linking columns alone, integral or not, until they are fixed.
};

/// Ends a search on `any_column` that has found the follower's choice to be the difficulty, and not integrality.
/// Branching on the follower's columns then only repeats each first decision in many subtrees.
struct WantsLinkingFirst : std::exception {};

/// Makes the tree's search one for bilevel-feasible points.
[[nodiscard]] std::unique_ptr<Plugin> make_bilevel_plugin(const Game& game, Branching branching, Run& run);

}  // namespace mlv
