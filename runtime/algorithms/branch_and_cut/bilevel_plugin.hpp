#pragma once

#include "runtime/algorithms/branch_and_cut/game.hpp"
#include "runtime/search/node.hpp"

namespace mlv {

/// What branch and cut does at a node. It is right by branching alone: once the linking columns are fixed, the node is
/// evaluated and closed. Disjunctions only make it quicker, as bounds, as cuts or as branches.
[[nodiscard]] std::unique_ptr<Plugin> make_bilevel_plugin(const Game& game, Run& run);

}  // namespace mlv
