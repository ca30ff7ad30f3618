#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace mlv {

/// The candidate that `word` is most likely a slip for, to offer as "did you mean"; the first among equals.
/// Letter case is free, and one edit (a swap of neighbours included) is allowed for every three letters.
[[nodiscard]] std::optional<std::string> closest(std::string_view word, std::span<const std::string> candidates);

}  // namespace mlv
