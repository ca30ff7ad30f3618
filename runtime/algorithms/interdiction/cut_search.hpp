#pragma once

#include "runtime/algorithms/interdiction/game.hpp"
#include "runtime/search/tree.hpp"

namespace mlv::interdiction {

/// Branch and cut over the leader's variables and one more, the objective, which cuts from reactions bound from below.
[[nodiscard]] Conclusion search_with_cuts(const Problem& problem, const Game& game, Run& run);

}  // namespace mlv::interdiction
