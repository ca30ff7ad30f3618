#pragma once

namespace mlv {

/// Sizes far above real use, past which a model is refused before it exhausts time or memory. An option raises each.
struct SizeLimits {
  long nesting = 200;           ///< --max-nesting: brackets and operators within each other.
  long elements = 20'000'000;   ///< --max-elements: of a set or a declaration; also variables and rows.
  long numbers = 100'000'000;   ///< --max-numbers: coefficients and scenario changes that are kept.
  long steps = 10'000'000'000;  ///< --max-steps: elements that one statement's loops visit.
  long scenarios = 100'000;     ///< --max-scenarios
  long file_megabytes = 1024;   ///< --max-file-size: packed or unpacked.
};

}  // namespace mlv
