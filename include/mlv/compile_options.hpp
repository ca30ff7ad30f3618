#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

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

/// The options that shape a model.
struct CompileOptions {
  int samples = 0;  ///< Draw this many equally likely scenarios; 0 enumerates them all.
  std::uint64_t seed = 0;
  std::vector<std::string> data;      ///< As --data gives them: FILE, or NAME=FILE.
  std::vector<std::string> settings;  ///< As --set gives them: NAME=VALUE.
  SizeLimits limits;
  bool warns_of_unused = false;  ///< Of sets, data, variables and `let`s that nothing mentions.
  /// Learns the size of each declaration that can be evaluated, with the offset of its name: the elements of a lone
  /// set, the rows of a constraint, or else the entries.
  std::function<void(std::uint32_t offset, long size)> on_size;
};

}  // namespace mlv
