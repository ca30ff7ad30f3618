#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace mlv {

/// A rule that a model breaks.
struct Violation {
  /// Keys and positions that lead to the part at fault, as a compiled problem has them: {"rows", 2, "role"}.
  using Place = std::vector<std::variant<std::string_view, int>>;

  Place place;
  std::string code;
  std::string message;
  std::string hint;
};

/// Such as "rows[2].role".
[[nodiscard]] std::string text_of(const Violation::Place& place);

}  // namespace mlv
