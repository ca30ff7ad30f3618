#pragma once

#include <optional>

#include "grammar/source.hpp"
#include "mlv/compile_options.hpp"
#include "mlv/diagnostic.hpp"
#include "mlv/problem.hpp"

namespace mlv {

/// Parses and lowers a .mlv model. Adds every error and warning to `diagnostics`; empty exactly where it adds an error.
[[nodiscard]] std::optional<Problem> compile(const Source& source, const CompileOptions& options,
                                             Diagnostics& diagnostics);

}  // namespace mlv
