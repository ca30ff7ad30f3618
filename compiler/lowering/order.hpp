#pragma once

#include <vector>

#include "compiler/lowering/declare.hpp"

namespace mlv::lowering {

/// The symbols, each after those that its definition names. Every cycle is reported, and some symbol in it then comes
/// before one that it needs. Does not recurse over symbols, so a chain may be of any length.
[[nodiscard]] std::vector<int> order_symbols(const SyntaxTree& tree, const Model& model, const Globals& globals,
                                             FaultLog& reporter);

}  // namespace mlv::lowering
