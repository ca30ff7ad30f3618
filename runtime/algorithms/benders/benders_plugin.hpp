#pragma once

#include "runtime/algorithms/benders/leaf_cut.hpp"
#include "runtime/algorithms/benders/subproblems.hpp"
#include "runtime/search/node.hpp"

namespace mlv {

/// For a master whose columns are the first stage's and then one cost for each scenario. A dual function is a minimum
/// over leaves, and so not convex. Where no linear cut captures it, the master branches on which subtree attains that
/// minimum, so no big-M is needed. The trees are shared, so there can be one worker only.
[[nodiscard]] std::unique_ptr<Plugin> make_benders_plugin(const Problem& problem, Subproblems& subproblems, Run& run);

}  // namespace mlv
