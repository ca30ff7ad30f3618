#pragma once

#include "runtime/algorithms/kkt/conditions.hpp"
#include "runtime/search/node.hpp"

namespace mlv {

/// Makes the tree's search one for points at which every pair is complementary.
[[nodiscard]] std::unique_ptr<Plugin> make_complementarity_plugin(const Problem& problem, const NestedProgram& nested,
                                                                  const Conditions& conditions, Run& run);

}  // namespace mlv
