#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "compiler/problem/problem.hpp"
#include "grammar/diagnostic.hpp"
#include "grammar/size_limits.hpp"
#include "grammar/source.hpp"

namespace mlv {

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

/// Parses and lowers a .mlv model. Adds every error and warning to `diagnostics`; empty exactly where it adds an error.
[[nodiscard]] std::optional<Problem> compile(const Source& source, const CompileOptions& options,
                                             Diagnostics& diagnostics);

}  // namespace mlv
