#pragma once

#include <optional>

#include "compiler/model/general_model.hpp"
#include "grammar/source.hpp"
#include "mlv/compile_options.hpp"
#include "mlv/diagnostic.hpp"

namespace mlv {

/// Parses and lowers a .mlv model. Adds every error and warning to `diagnostics`; empty exactly where it adds an error.
[[nodiscard]] std::optional<GeneralModel> compile(const Source& source, const CompileOptions& options,
                                                  Diagnostics& diagnostics);

}  // namespace mlv
