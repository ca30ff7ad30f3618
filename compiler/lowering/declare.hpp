#pragma once

#include <string_view>
#include <unordered_map>
#include <unordered_set>

#include "compiler/lowering/model.hpp"
#include "grammar/fault_log.hpp"

namespace mlv::lowering {

/// The names that the whole model shares.
struct Globals {
  std::unordered_map<std::string_view, int> symbols;
  /// Words in statements that could not be read. One of them may be declared there, so it is never called unknown.
  std::unordered_set<std::string_view> excused;
};

/// Sets and parameters are visible only after their declaration; all else is visible everywhere.
[[nodiscard]] bool is_visible(const Symbol& symbol, Span use);

/// Sorts the statements into the model, checks that each stands where it may, and orders the symbols by their needs.
/// Expressions are left to `resolve`.
[[nodiscard]] Globals declare(const SyntaxTree& tree, Model& model, FaultLog& reporter);

}  // namespace mlv::lowering
