#pragma once

#include <cstdint>
#include <optional>

#include "compiler/problem/problem.hpp"
#include "grammar/diagnostic.hpp"
#include "grammar/source.hpp"

namespace mlv {

/// The options that shape a model.
struct CompileOptions {
  int samples = 0;  ///< Draw this many equally likely scenarios; 0 enumerates them all.
  std::uint64_t seed = 0;
};

/// Parses and lowers a .mlv model. Adds every error and warning to `diagnostics`; empty exactly where it adds an error.
[[nodiscard]] std::optional<Problem> compile(const Source& source, const CompileOptions& options,
                                             Diagnostics& diagnostics);

}  // namespace mlv
