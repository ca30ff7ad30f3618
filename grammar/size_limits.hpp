#pragma once

#include <cstddef>

namespace mlv {

/// Sizes far above real use, past which a model is refused before it exhausts time or memory. An option raises each.
struct SizeLimits {
  long nesting = 256;           ///< --max-nesting: brackets and operators within each other.
  long elements = 20'000'000;   ///< --max-elements: of a set or a declaration; also variables and rows.
  long numbers = 100'000'000;   ///< --max-numbers: coefficients and scenario changes that are kept.
  long steps = 10'000'000'000;  ///< --max-steps: elements that one statement's loops visit.
  long scenarios = 100'000;     ///< --max-scenarios: those listed in full. A sample counts as elements.
  long file_megabytes = 1024;   ///< --max-file-size: packed or unpacked.

  [[nodiscard]] constexpr std::size_t file_bytes() const { return static_cast<std::size_t>(file_megabytes) << 20; }
};

}  // namespace mlv
